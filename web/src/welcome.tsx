import type { JSX } from "preact";

import type { Day } from "./day";
import { keptDays } from "./storage";
import { FileButton } from "./tables";

interface Props {
  hasRoads: boolean;
  bring: (files: File[]) => void;
  example: () => void;
  open: (day: Day) => void;
}

export function Welcome({ hasRoads, bring, example, open }: Props): JSX.Element {
  const days = keptDays();
  return (
    <div class="welcome">
      <h2>From a list of stops to routes for every driver</h2>
      <div class="drop">
        <p><b>Drop your spreadsheets here</b>, or paste rows.</p>
        <p>One row for each stop, with {hasRoads ? "an address or a position" : "its latitude and longitude"}. Time windows, weights and a list of vehicles are read too, under your own headings.</p>
        <div class="tools"><FileButton label="Choose files" bring={bring} isMain /><button id="example" onClick={example}>Open the example</button></div>
      </div>
      <p>Your data goes only to the fleetbound that serves this page.{!hasRoads && " It has no map, so travel is in straight lines. For roads and addresses, start it with --osm."}</p>
      {days.length > 0 && (
        <section class="card">
          <h3>Go on with</h3>
          <ul>{days.map(({ key, time, day }) => (
            <li key={key}><button class="quiet kept" onClick={() => open(day)}>{Object.values(day.tables).map((it) => it.name).join(", ")}</button> <small>{new Date(time).toLocaleString()}</small></li>
          ))}</ul>
        </section>
      )}
    </div>
  );
}
