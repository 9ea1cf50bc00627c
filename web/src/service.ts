// The service's routes, and what they answer.

export type Point = [north: number, east: number];

export interface Fault {
  code: string;
  message: string;
  file?: string | null;
  path?: string | null;
  cause?: string;
  fix?: string | null;
}

export interface Step {
  kind: string;
  name: string;
  title: string;
  at: number;
  is_work: boolean;
  time: string | null;
  span: [number, number];
  window: string | null;
  late: string | null;
  details: string;
}

export interface Route {
  vehicle: string;
  title: string;
  figures: string;
  hours: string | null;
  loads: { of: string | null; most: number; capacity: number | null }[];
  line: Point[] | null;
  steps: Step[];
  rests: { before: number; time: string; span: [number, number] }[];
}

export interface Plan {
  status: string;
  value: number;
  gap: number | null;
  unit?: string;
  duration_unit?: string;
  notes: string[];
  breaches?: string[];
  view: {
    headline: string;
    verdict: string;
    summary: string;
    changes: string[];
    positions: Point[];
    routes: Route[];
    unserved: { name: string; reason: string }[];
  };
}

export interface Inspection {
  lists: { file: string | null; columns: { heading: string; role: string | null; read_as: string }[] }[];
  stops: number | null;
  shipments: number | null;
  vehicles: number | null;
  unservable: { name: string; reason: string }[];
  notes: string[];
  faults: Fault[];
}

export interface Ground {
  on_earth: boolean;
  positions: Point[];
  main_streets: Point[][];
  side_streets: Point[][];
}

export interface Sweep {
  conclusion: string;
  rows: { vehicles: number; value: number | null; lower_bound: number | null; reason: string | null }[];
}

export type Roles = Record<"stops" | "vehicles", { role: string; help: string }[]>;

export class Refusal extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export function faultOf(error: unknown): Fault {
  return error instanceof Refusal ? error.fault : { code: "internal", message: String(error) };
}

const AWAY = { code: "away", message: "The planner’s server does not answer. Your work is safe here. Start fleetbound serve again, and retry." };

export async function ask(path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const token = sessionStorage.getItem("token");
  const headers = { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) };
  const sent = body ? { method: "POST", body: JSON.stringify(body) } : {};
  const reply = await fetch(path, { ...sent, headers, signal: signal ?? null }).catch(() => Promise.reject(new Refusal(AWAY)));
  if (reply.ok) return reply;
  const answer = (await reply.json().catch(() => ({ error: AWAY }))) as { error: Fault };
  throw new Refusal(answer.error);
}

export async function json<T>(path: string, body?: object, signal?: AbortSignal): Promise<T> {
  return (await ask(path, body, signal)).json() as Promise<T>;
}

/** Tells each better plan as it is found. The last is the result. */
export async function solve(body: object, signal: AbortSignal, tell: (plan: Plan) => void): Promise<void> {
  const reply = await ask("v1/solve?format=view&stream=true", body, signal);
  const reader = reply.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ; ) {
    const part = await reader?.read().catch(() => undefined);
    if (!part || part.done) throw new Refusal(AWAY);
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      const { plan, result, error } = JSON.parse(line) as { plan?: Plan; result?: Plan; error?: Fault };
      if (error) throw new Refusal(error);
      if (result) return tell(result);
      if (plan) tell(plan);
    }
  }
}
