import type { JSX } from "preact";

import { colour } from "./map";
import type { Plan } from "./service";

const SECONDS: Record<string, number> = { seconds: 1, minutes: 60, hours: 3600 };
/** In hours. */
const TICKS = [0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 168];

/** The lists beside it say the same, and take the keyboard. */
export function Timeline({ plan, chosen, choose }: { plan: Plan; chosen: string | undefined; choose: (name: string) => void }): JSX.Element {
  const routes = plan.view.routes.map((route, index) => ({ route, index })).filter((it) => it.route.steps.some((step) => step.is_work));
  const spans = routes.flatMap((it) => it.route.steps.map((step) => step.span));
  const [first, last] = [Math.min(...spans.map((it) => it[0])), Math.max(...spans.map((it) => it[1]))];
  const share = (length: number) => `${(100 * length) / (last - first || 1)}%`;
  const bar = ([from, to]: [number, number]) => ({ left: share(from - first), width: share(to - from) });
  const hour = 3600 / (SECONDS[plan.duration_unit ?? plan.unit ?? ""] ?? NaN);
  const step = hour * (TICKS.find((it) => (last - first) / hour / it <= 9) ?? NaN);
  const ticks = Array.from({ length: Math.floor(last / step) - Math.ceil(first / step) + 1 }, (_, index) => (Math.ceil(first / step) + index) * step);
  const clock = (time: number) => new Date((time / hour) * 3_600_000).toISOString().slice(11, 16);
  return (
    <div class="timeline" role="img" aria-label="Timeline of the routes" tabIndex={0}>
      <div class="lane axis"><span /><div>{ticks.map((it) => <span key={it} style={{ left: share(it - first) }}>{clock(it)}</span>)}</div></div>
      {routes.map(({ route, index }) => (
        <div class="lane" key={route.vehicle} style={{ "--colour": colour(index) }}>
          <span>{route.title}</span>
          <div>
            <i class="drive" style={bar([route.steps[0]?.span[1] ?? 0, route.steps.at(-1)?.span[1] ?? 0])} />
            {route.rests.map((it) => <i class="rest" key={it.time} title={`Break ${it.time}`} style={bar(it.span)} />)}
            {route.steps.filter((it) => it.is_work).map((it) => (
              <i key={it.title} class={it.name === chosen ? "chosen" : ""} title={`${it.title} ${it.time ?? ""}`} style={bar(it.span)} onClick={() => choose(it.name)} />
            ))}
          </div>
        </div>
      ))}
    </div>
  );
}
