// The page: its steps, and the run that plans the day.

import "leaflet/dist/leaflet.css";
import "./style.css";

import { type JSX, options as preact, render } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import { Compare } from "./compare";
import { type Day, EMPTY, type Kind, moved, request, routesOf, saved, stated } from "./day";
import { download, Handout } from "./handout";
import { useAnswer, useHistory } from "./hooks";
import { EXAMPLE, withFiles, withPositions } from "./intake";
import { StreetMap } from "./map";
import { Replan } from "./replan";
import { RouteLists } from "./routes";
import { type Fault, faultOf, type Ground, type Inspection, json, type Plan, type Roles, solve } from "./service";
import { keep, ownDay, shelve } from "./storage";
import { Tables } from "./tables";
import { Timeline } from "./timeline";
import { Welcome } from "./welcome";
import { plain, promise } from "./words";

const STEPS = { day: "The day", routes: "Routes", compare: "Compare", handout: "Hand out" };
const STRAIGHT = { straight_lines: true, speed: "30" };
const SECONDS = 10;

function Planner(): JSX.Element {
  const { now: day, change, undo, redo } = useHistory(() => ownDay() ?? EMPTY);
  const [step, setStep] = useState<keyof typeof STEPS>(day.plan ? "routes" : "day");
  const [[failure, setFailure], [attempt, setAttempt]] = [useState<Fault>(), useState(0)];
  const [[running, setRunning], [live, setLive]] = [useState<AbortController>(), useState<Plan>()];
  const [[chosen, choose], [aside, setAside]] = [useState<string>(), useState<[Day, Plan]>()];
  const [server, setServer] = useState<{ roads: boolean; roles: Roles }>();
  const [isEmpty, hasRoads] = [!Object.values(day.tables).some(Boolean), !!server?.roads];
  const fail = (error: unknown) => setFailure(faultOf(error));

  const body = useMemo(() => (isEmpty ? undefined : request(day)), [day.tables, day.options]);
  const priceBody = useMemo(() => body && day.plan && { ...body, plan: stated(day.plan.routes) }, [body, day.plan]);
  const inspection = useAnswer<Inspection>("v1/inspect", body, attempt);
  const map = useAnswer<Ground>("v1/map", inspection.isBusy && !inspection.value ? undefined : body, attempt).value;
  const priced = useAnswer<Plan>("v1/price?format=view", priceBody, attempt);
  const ground = map?.positions.length ? map : undefined;
  const plan = live ?? (day.plan && priced.value);
  useEffect(() => void (running || priced.isBusy || setLive(undefined)), [running, priced.isBusy]);

  useEffect(() => void Promise.all([json<{ roads: boolean }>("health"), json<Roles>("v1/roles")]).then(([{ roads }, roles]) => setServer({ roads, roles }), fail), [attempt]);
  useEffect(() => {
    if (!isEmpty && !keep(day)) setFailure({ code: "full", message: "This browser has no room to keep the day. Use “Save day” before you close the page." });
  }, [day]);

  // What was proven holds only for the day as it was.
  const edit = (next: Partial<Day>) => (running?.abort(), change((now) => ({ ...now, ...(now.plan && { plan: { routes: now.plan.routes } }), ...next })));
  const open = (next: Day) => (running?.abort(), change(() => next), setFailure(undefined), setStep(next.plan ? "routes" : "day"));
  const bring = async (files: File[], kind?: Kind) => {
    const [next, unused] = await withFiles(day, files, kind);
    const needsSpeed = isEmpty && !hasRoads && !next.tables.costs && !next.plan;
    open(needsSpeed ? { ...next, options: { speed: STRAIGHT.speed, ...next.options } } : next);
    if (unused.length) setFailure({ code: "unused", message: `Not read, since the day has such a table already: ${unused.join(", ")}.` });
  };
  const example = async () => {
    const [next] = await withFiles(EMPTY, EXAMPLE);
    const isOnMap = hasRoads && !(await json<Inspection>("v1/inspect", request(next))).faults.length;
    open(isOnMap ? next : { ...withPositions(next), options: STRAIGHT });
  };

  const run = async (options: object) => {
    const [stop, best] = [new AbortController(), { plan: undefined as Plan | undefined }];
    setRunning(stop);
    setFailure(undefined);
    setStep("routes");
    const tell = (found: Plan) => {
      const amends = !!best.plan;
      change((now) => ({ ...now, plan: routesOf(found) }), amends);
      setLive((best.plan = found));
    };
    await solve(request(day, { time_limit: SECONDS, ...options }), stop.signal, tell).catch((error: unknown) => stop.signal.aborted || fail(error));
    setRunning(undefined);
  };
  const planAll = () => {
    const locked = day.plan?.routes.map(({ vehicle, visits }) => ({ vehicle, visits: visits.filter((it) => day.locked.includes(it.name)) }));
    return run(locked?.some((it) => it.visits.length) ? { initial: stated(locked), keep: "order" } : {});
  };

  const latest = useRef({ bring, undo, redo });
  latest.current = { bring, undo: running ? undefined : undo, redo };
  useEffect(() => {
    const isTyping = (event: Event) => event.target instanceof HTMLInputElement;
    const take = (files: File[]) => files.length && latest.current.bring(files).catch(fail);
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => (event.preventDefault(), take([...(event.dataTransfer?.files ?? [])])));
    addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (!isTyping(event) && text.includes("\n")) void take([new File([text], "Pasted rows")]);
    });
    addEventListener("keydown", (event) => {
      if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z" && !isTyping(event)) latest.current[event.shiftKey ? "redo" : "undo"]?.();
    });
  }, []);

  const isReady = !!inspection.value && !inspection.fault && !inspection.value.faults.length;
  const alert = failure ?? [inspection.fault, priced.fault].find((it) => it && ["away", "unauthorized", "busy"].includes(it.code));
  const retry = () => (setFailure(undefined), setAttempt(attempt + 1));
  const proof = day.plan?.proof;
  const setObjective = (objective: string) => edit({ options: { ...day.options, objective } });

  const routes = () => plan && (
    <div class="split">
      <div class="side">
        <section class={plan.breaches?.length ? "card verdict faults" : "card verdict"} aria-live="polite">
          <h2>{plan.view.headline}</h2>
          <p>{plan.view.summary}</p>
          <p class="proof">{running && <span class="busy">Improving… </span>}{proof ? promise(proof) : "Changed since it was planned"}</p>
          <ul class="alarm">{[...(priced.fault && !live ? [priced.fault.message] : []), ...(plan.breaches ?? [])].map((it) => <li key={it}>{plain(it).replace(/^Route (\d+)/, (whole, number: string) => plan.view.routes[Number(number) - 1]?.title ?? whole)}</li>)}</ul>
          <ul class="notes changes">{proof?.changes.map((it) => <li key={it}>{it}</li>)}</ul>
          {!running && day.plan && <Replan routes={plan.view.routes} run={(options) => void run({ initial: stated(day.plan?.routes ?? []), ...options })} />}
        </section>
        <RouteLists
          plan={plan}
          unserved={proof?.unserved ?? plan.view.unserved}
          locked={day.locked}
          chosen={chosen}
          choose={choose}
          move={(visit, to, before) => day.plan && edit({ plan: moved(day.plan, visit, to, before) })}
          lock={(names, isLocked) => change((now) => ({ ...now, locked: [...now.locked.filter((it) => !names.includes(it)), ...(isLocked ? names : [])] }))}
        />
      </div>
      <section class="card work" aria-label="Map and timeline">
        {ground && <StreetMap ground={ground} plan={plan} chosen={chosen} choose={choose} />}
        <Timeline plan={plan} chosen={chosen} choose={choose} />
      </section>
    </div>
  );
  const views = {
    day: () => <Tables day={day} inspection={inspection} ground={ground} roles={server?.roles} hasRoads={hasRoads} edit={edit} bring={(files, kind) => void bring(files, kind).catch(fail)} />,
    routes,
    compare: () => <Compare day={day} vehicles={inspection.value?.vehicles ?? 1} plan={plan} aside={aside?.[1]} ground={ground} setAside={() => plan && setAside([day, plan])} takeBack={() => aside && open(aside[0])} />,
    handout: () => priceBody && <Handout body={priceBody} hasPlaces={!!ground?.on_earth} fail={fail} />,
  };
  const waiting = running || priced.isBusy ? "Working out the routes…" : isReady ? "There are no routes yet. Press “Plan routes”." : "Mend what is listed under “The day”, and then plan.";

  return (
    <>
      <header>
        <h1>fleetbound</h1>
        {!isEmpty && <nav class="tabs" aria-label="Steps">{Object.entries(STEPS).map(([key, title]) => <button key={key} id={`step-${key}`} aria-pressed={key === step} onClick={() => setStep(key as typeof step)}>{title}</button>)}</nav>}
        <div class="tools">
          {(!isEmpty || undo) && <><button id="undo" class="quiet" disabled={!undo || !!running} onClick={undo}>Undo</button><button id="redo" class="quiet" disabled={!redo} onClick={redo}>Redo</button></>}
          {!isEmpty && (
            <>
              <button id="new" class="quiet" onClick={() => (shelve(), open(EMPTY))}>New day</button>
              <button id="save" class="quiet" onClick={() => download("day.json", new Blob([saved(day)], { type: "application/json" }))}>Save day</button>
              <select id="objective" aria-label="Aim" value={String(day.options.objective ?? "total")} onChange={(event) => setObjective(event.currentTarget.value)}>
                <option value="total">Cheapest day</option><option value="longest">Earliest finish</option>
              </select>
              {running ? <button id="stop" class="main" onClick={() => running.abort()}>Stop and keep</button> : <button id="plan" class="main" disabled={!isReady} onClick={() => void planAll()}>{day.locked.length ? "Plan the rest" : "Plan routes"}</button>}
            </>
          )}
        </div>
      </header>
      <main>
        {alert && (
          <div class="banner" role="alert">
            <p>{plain(alert.message)}</p>
            {alert.code === "unauthorized" && <input type="password" aria-label="The server’s token" placeholder="Token" onChange={(event) => sessionStorage.setItem("token", event.currentTarget.value)} />}
            <button id="retry" onClick={retry}>{["away", "unauthorized", "busy"].includes(alert.code) ? "Retry" : "Close"}</button>
          </div>
        )}
        {isEmpty ? <Welcome hasRoads={hasRoads} bring={(files) => void bring(files).catch(fail)} example={() => void example().catch(fail)} open={open} /> : (views[step]() ?? <p class="empty" role="status">{waiting}</p>)}
      </main>
    </>
  );
}

// Effects would else wait for the next frame, and what is on the screen by then would miss a click or a reload.
preact.requestAnimationFrame = (effects) => queueMicrotask(effects);
render(<Planner />, document.body);
