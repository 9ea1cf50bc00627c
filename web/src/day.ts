// All that the user has made, and the request that states it.

import type { Plan, Step } from "./service";

export type Kind = "stops" | "vehicles" | "costs";

export interface Table {
  name: string;
  byCommas: boolean;
  headings: string[];
  rows: { cells: string[]; isOff?: boolean }[];
  /** By heading, where the user chose. An empty role makes a column mere text. */
  roles: Record<string, string>;
}

export type Visit = Pick<Step, "kind" | "name" | "at">;

/** Who does what, in which order. The service gives the rest. */
export interface Routes {
  routes: { vehicle: string; visits: Visit[] }[];
  /** What was proven of it, until it or the day is changed. */
  proof?: Pick<Plan, "status" | "gap"> & Pick<Plan["view"], "changes" | "unserved">;
}

export interface Day {
  tables: Partial<Record<Kind, Table>>;
  /** The request's options. */
  options: Record<string, string | number | boolean>;
  plan?: Routes;
  locked: string[];
}

export const EMPTY: Day = { tables: {}, options: {}, locked: [] };
export const KINDS: Kind[] = ["stops", "vehicles", "costs"];
const VERSION = 1;

/** Row i is line i + 2, even where rows are off, so that a fault finds its cell. */
function csv(table: Table): string {
  const separator = table.byCommas ? "," : ";";
  const cell = (text: string) => (/[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text).replace(/[\r\n]+/g, " ");
  const line = (cells: string[]) => table.headings.map((_, column) => cell(cells[column] ?? "")).join(separator);
  return [line(table.headings), ...table.rows.map((row) => (row.isOff ? "" : line(row.cells)))].join("\n");
}

export function stated(routes: Routes["routes"]): object {
  const visit = ({ kind, name, at }: Visit) => (kind === "reload" ? { kind, at } : { kind, name });
  return { routes: routes.map(({ vehicle, visits }) => ({ vehicle, visits: visits.map(visit) })) };
}

export function request(day: Day, more: object = {}): object {
  const file = (kind: Kind) => day.tables[kind] && { name: kind, text: csv(day.tables[kind]) };
  const [columns, ignore]: [Record<string, string[]>, string[]] = [{}, []];
  for (const [heading, role] of KINDS.flatMap((kind) => Object.entries(day.tables[kind]?.roles ?? {}))) {
    (role ? (columns[role] ??= []) : ignore).push(heading);
  }
  const { vehicles, ...given } = Object.fromEntries(Object.entries(day.options).filter(([, value]) => value !== "" && value !== false));
  return {
    files: { problem: file("costs") ?? file("stops"), stops: file("costs") && file("stops"), fleet: file("vehicles") },
    options: { ...given, ...(!day.tables.vehicles && { vehicles }), columns, ...(ignore.length > 0 && { ignore }), allow_unserved: true, ...more },
  };
}

export function routesOf(plan: Plan): Routes {
  const visits = (steps: Step[]) => steps.filter((it) => it.is_work || it.kind === "reload").map(({ kind, name, at }) => ({ kind, name, at }));
  const { status, gap, view } = plan;
  return { routes: view.routes.map((it) => ({ vehicle: it.vehicle, visits: visits(it.steps) })), proof: { status, gap, changes: view.changes, unserved: view.unserved } };
}

/** Puts `visit` on the route at `to`, before `before` or else last. A shipment's two ends go together. */
export function moved({ routes }: Routes, visit: Visit, to: number, before?: Visit): Routes {
  const same = (one: Visit, other?: Visit) => one.name === other?.name && one.kind === other.kind;
  const from = routes.findIndex((route) => route.visits.some((it) => same(it, visit)));
  const goes = (it: Visit) => it.kind !== "reload" && (from === to ? same(it, visit) : it.name === visit.name);
  const going = routes[from]?.visits.filter(goes) ?? [visit];
  return {
    routes: routes.map(({ vehicle, visits }, index) => {
      const rest = visits.filter((it) => !goes(it));
      const place = rest.findIndex((it) => same(it, before));
      return { vehicle, visits: index === to ? rest.toSpliced(place < 0 ? rest.length : place, 0, ...going) : rest };
    }),
  };
}

/** The command and the service read all but `planner`. */
export function saved(day: Day): string {
  return JSON.stringify({ fleetbound_day: VERSION, ...request(day), plan: day.plan && stated(day.plan.routes), planner: day });
}

export function isDay(day: unknown): day is Day {
  const { tables, options, locked, plan } = (day ?? {}) as Partial<Day>;
  const texts = (all: unknown) => Array.isArray(all) && all.every((it) => typeof it === "string");
  const isTable = (it?: Table) => !it || (texts(it.headings) && !!it.roles && Array.isArray(it.rows) && it.rows.every((row) => texts(row?.cells)));
  const isPlan = !plan || (Array.isArray(plan.routes) && plan.routes.every((it) => Array.isArray(it?.visits)));
  return !!tables && !!options && texts(locked) && isPlan && KINDS.every((kind) => isTable(tables[kind]));
}

/** `undefined` if the text is no saved day. */
export function opened(text: string): Day | undefined {
  if (!text.slice(0, 64).includes('"fleetbound_day"')) return undefined;
  const { fleetbound_day: version, planner } = JSON.parse(text) as { fleetbound_day: unknown; planner: unknown };
  if (version !== VERSION) throw new Error("This day was saved by a newer fleetbound. Open it with that.");
  if (!isDay(planner)) throw new Error("This day’s file is damaged.");
  return planner;
}
