// Each vehicle's list, in which stops are moved and locked.

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { Visit } from "./day";
import { colour } from "./map";
import type { Plan, Route, Step } from "./service";

/** With more stops than this, only the route in hand is unfolded. */
const MOST_UNFOLDED = 200;

interface Props {
  plan: Plan;
  unserved: Plan["view"]["unserved"];
  locked: string[];
  chosen: string | undefined;
  choose: (name: string | undefined) => void;
  move: (visit: Visit, to: number, before?: Visit) => void;
  lock: (names: string[], isLocked: boolean) => void;
}

export function RouteLists({ plan, unserved, locked, chosen, choose, move, lock }: Props): JSX.Element {
  const [[query, setQuery], [flipped, setFlipped]] = [useState(""), useState<string[]>([])];
  const [frame, dragged, followed] = [useRef<HTMLDivElement>(null), useRef<Visit | null>(null), useRef<string | null>(null)];
  const { routes } = plan.view;
  const work = (route: Route) => route.steps.filter((it) => it.is_work);
  const fits = (words: string) => words.toLowerCase().includes(query.toLowerCase());
  const isSmall = routes.flatMap(work).length <= MOST_UNFOLDED;
  useEffect(() => frame.current?.querySelector(".chosen")?.scrollIntoView({ block: "nearest" }), [chosen, followed.current && plan]);
  // The keyboard stays with a stop that has moved.
  useEffect(() => {
    if (followed.current) frame.current?.querySelector<HTMLElement>(`.chosen ${followed.current}`)?.focus();
    followed.current = null;
  }, [plan]);

  const target = (to: number, before?: Visit) => ({
    onDragOver: (event: DragEvent) => event.preventDefault(),
    onDrop: (event: DragEvent) => {
      event.stopPropagation();
      if (dragged.current && (dragged.current.name !== before?.name || dragged.current.kind !== before.kind)) move(dragged.current, to, before);
      dragged.current = null;
    },
  });
  const vehicles = (visit: Visit, own: number) => (
    <select aria-label={`Vehicle of ${visit.name}`} value={own} onChange={(event) => ((followed.current = "select"), move(visit, Number(event.currentTarget.value)))}>
      {routes.map((it, index) => <option key={it.vehicle} value={index}>{it.title}</option>)}
      <option value={-1}>No vehicle</option>
    </select>
  );
  const line = (step: Step, index: number, all: Step[]) => {
    const [place, isLocked] = [all.indexOf(step), locked.includes(step.name)];
    const shift = (by: -1 | 1, name: string) => (
      <button class={name} disabled={!all[place + by]} onClick={() => ((followed.current = `.${name}`), move(step, index, all[place + (by < 0 ? -1 : 2)]))}>{by < 0 ? "↑ Earlier" : "↓ Later"}</button>
    );
    return (
      <li key={step.title} class={step.name === chosen ? "stop chosen" : "stop"} draggable onDragStart={() => (dragged.current = step)} {...target(index, step)}>
        <button class="call" aria-expanded={step.name === chosen} onClick={() => choose(step.name === chosen ? undefined : step.name)}>
          <time>{step.time ?? place + 1}</time>
          <span><b>{step.title}</b> {isLocked && <em class="tag">locked</em>} {step.late && <em class="tag alarm">{step.late} late</em>}<small>{step.details}</small></span>
          <small>{step.window}</small>
        </button>
        {step.name === chosen && (
          <div class="tools">{shift(-1, "earlier")}{shift(1, "later")}{vehicles(step, index)}<button class="lock" onClick={() => lock([step.name], !isLocked)}>{isLocked ? "Unlock" : "Lock"}</button></div>
        )}
      </li>
    );
  };

  return (
    <div class="lists" ref={frame}>
      <input type="search" aria-label="Find a stop" placeholder="Find a stop" value={query} onInput={(event) => setQuery(event.currentTarget.value)} />
      {unserved.length > 0 && (
        <section class="card unserved" {...target(-1)}>
          <h2>Not planned: {unserved.length}</h2>
          <ul>{unserved.filter((it) => fits(it.name)).map(({ name, reason }) => (
            <li key={name}><span><b>{name}</b><small>{reason}</small></span>{vehicles({ kind: "stop", name, at: 0 }, -1)}</li>
          ))}</ul>
        </section>
      )}
      {routes.map((route, index) => {
        const all = work(route);
        const [names, found] = [all.map((it) => it.name), all.filter((it) => fits(`${it.title} ${it.details}`))];
        const isOpen = !!query || names.includes(chosen ?? "") || isSmall !== flipped.includes(route.vehicle);
        const isLocked = names.every((it) => locked.includes(it));
        const flip = () => setFlipped(flipped.includes(route.vehicle) ? flipped.filter((it) => it !== route.vehicle) : [...flipped, route.vehicle]);
        return (!query || found.length > 0) && (
          <section class="card route" key={route.vehicle} style={{ "--colour": colour(index) }} {...target(index)}>
            <h2><button class="title" aria-expanded={isOpen} onClick={flip}>{route.title}</button><small>{all.length ? route.hours : "idle"}</small>
              {all.length > 0 && <button class="quiet" onClick={() => lock(names, !isLocked)}>{isLocked ? "Unlock route" : "Lock route"}</button>}</h2>
            {all.length > 0 && <p class="figures">{route.figures}</p>}
            {all.length > 0 && route.loads.map(({ of, most, capacity }) => capacity !== null && (
              <label class={most > capacity ? "load alarm" : "load"} key={of}><progress max={capacity} value={most} />{+most.toFixed(2)} of {capacity} {of}</label>
            ))}
            {isOpen && all.length > 0 && (
              <ol>{route.steps.flatMap((step, place) => [
                ...route.rests.filter((it) => !query && it.before === place).map((it) => <li class="aside" key={it.time}><time>{it.time}</time>Break</li>),
                step.is_work ? found.includes(step) && line(step, index, all) : !query && <li class="aside" key={place}><time>{step.time}</time>{step.title}</li>,
              ])}</ol>
            )}
          </section>
        );
      })}
    </div>
  );
}
