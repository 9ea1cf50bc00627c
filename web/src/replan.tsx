// What happened during the day, as the options of a re-planning.

import type { JSX } from "preact";

import type { Route } from "./service";

export function Replan({ routes, run }: { routes: Route[]; run: (options: object) => void }): JSX.Element {
  const submit = (form: HTMLFormElement) => {
    const given = [...new FormData(form)].filter(([, value]) => value);
    form.closest("details")?.removeAttribute("open");
    run(Object.fromEntries(given));
  };
  return (
    <details class="replan">
      <summary class="button">Something changed…</summary>
      <form class="card settings" onSubmit={(event) => (event.preventDefault(), submit(event.currentTarget))}>
        <p>Add late orders under “The day”. Then mend the plan here, with as few changes as you like.</p>
        <label>The time now<input name="now" placeholder="if the vehicles have left: 10:30" /></label>
        <label>A vehicle is out<select name="without"><option value="">None</option>{routes.map((it) => <option key={it.vehicle} value={it.vehicle}>{it.title}</option>)}</select></label>
        <label>Stops may<select name="keep"><option value="vehicles">change their order, but not their vehicle</option><option value="order">keep their vehicle and their order</option><option value="">go anywhere</option></select></label>
        <button class="main">Mend the plan</button>
      </form>
    </details>
  );
}
