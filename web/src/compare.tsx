// How many vehicles, and two plans side by side.

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { type Day, request } from "./day";
import { useAnswer } from "./hooks";
import { StreetMap } from "./map";
import type { Ground, Plan, Sweep } from "./service";
import { counted, plain } from "./words";

interface Props {
  day: Day;
  vehicles: number;
  plan: Plan | undefined;
  aside: Plan | undefined;
  ground: Ground | undefined;
  setAside: () => void;
  takeBack: () => void;
}

function Sizes({ day, vehicles }: Pick<Props, "day" | "vehicles">): JSX.Element {
  const [body, setBody] = useState<object>();
  const { value, fault, isBusy } = useAnswer<Sweep>("v1/sweep", body, 0);
  const most = Math.max(...(value?.rows.map((it) => it.value ?? 0) ?? []));
  const sizes = day.tables.vehicles ? [Math.max(1, vehicles - 7), vehicles] : [Math.max(1, vehicles - 4), vehicles + 3];
  return (
    <section class="card">
      <h2>How many vehicles?</h2>
      <p>Plans all the work with {sizes[0]} to {sizes[1]} vehicles. The dark part of a bar is what no plan can beat.</p>
      <button id="sweep" disabled={isBusy} onClick={() => setBody(request(day, { sizes, allow_unserved: false, vehicles: undefined, time_limit: 8 }))}>{isBusy ? "Trying…" : "Try each number"}</button>
      {fault && <p role="alert" class="alarm">{plain(fault.message)}</p>}
      {value && (
        <div class="chart">
          {value.rows.map((row) => (
            <div class="lane" key={row.vehicles}>
              <span>{counted(row.vehicles, "vehicle")}</span>
              {row.value === null ? <small>{plain(row.reason ?? "no plan was found")}</small> : (
                <div><i class="gap" style={{ width: `${(80 * row.value) / most}%` }} /><i style={{ width: `${(80 * (row.lower_bound ?? 0)) / most}%` }} /><b style={{ left: `${(80 * row.value) / most + 1}%` }}>{row.value.toLocaleString(undefined, { maximumFractionDigits: 1 })}</b></div>
              )}
            </div>
          ))}
          <p>{value.conclusion}</p>
        </div>
      )}
    </section>
  );
}

export function Compare({ day, vehicles, plan, aside, ground, setAside, takeBack }: Props): JSX.Element {
  const column = (title: string, own: Plan | undefined, action: JSX.Element) => (
    <section class="card">
      <h2>{title} {own && action}</h2>
      {own ? (
        <>
          <p><b>{own.view.headline}</b> · {own.view.summary}{own.view.unserved.length > 0 && ` · ${own.view.unserved.length} not planned`}</p>
          {ground && <StreetMap ground={ground} plan={own} />}
          <ul class="notes">{own.view.routes.map((it) => <li key={it.vehicle}><b>{it.title}</b> {it.figures}</li>)}</ul>
        </>
      ) : <p class="empty">Set a plan aside, change the day, and plan again to see both here.</p>}
    </section>
  );
  return (
    <div class="compare">
      <Sizes day={day} vehicles={vehicles} />
      {column("The plan now", plan, <button id="set-aside" class="quiet" onClick={setAside}>Set it aside</button>)}
      {column("The plan set aside", aside, <button id="take-back" class="quiet" onClick={takeBack}>Go back to it</button>)}
    </div>
  );
}
