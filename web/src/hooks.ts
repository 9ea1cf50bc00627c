import { useEffect, useMemo, useState } from "preact/hooks";

import { type Fault, faultOf, json } from "./service";

const MOST_UNDONE = 100;

export interface History<T> {
  now: T;
  /** With `amends`, it takes the place of the last change. */
  change: (next: (now: T) => T, amends?: boolean) => void;
  undo: (() => void) | undefined;
  redo: (() => void) | undefined;
}

export function useHistory<T>(first: () => T): History<T> {
  const [{ all, at }, set] = useState(() => ({ all: [first()], at: 0 }));
  const go = (to: number) => (to in all ? () => set({ all, at: to }) : undefined);
  const change = (next: (now: T) => T, amends = false) =>
    set((old) => {
      const kept = [...old.all.slice(0, old.at + (amends ? 0 : 1)).slice(-MOST_UNDONE), next(old.all[old.at] as T)];
      return { all: kept, at: kept.length - 1 };
    });
  return { now: all[at] as T, change, undo: go(at - 1), redo: go(at + 1) };
}

export interface Answer<T> {
  /** The last that came, which may be for an earlier request. */
  value?: T | undefined;
  fault?: Fault | undefined;
  isBusy: boolean;
}

/** Asks whenever the request or `attempt` changes, unless there is no body. */
export function useAnswer<T>(path: string, body: object | undefined, attempt: number): Answer<T> {
  const text = useMemo(() => JSON.stringify(body), [body]);
  const [answer, set] = useState<Omit<Answer<T>, "isBusy"> & { to?: string }>({});
  useEffect(() => {
    const stop = new AbortController();
    const tell = (next: Omit<Answer<T>, "isBusy">) => stop.signal.aborted || set((old) => ({ value: old.value, ...next, to: text }));
    if (body) json<T>(path, body, stop.signal).then((value) => tell({ value }), (error) => tell({ fault: faultOf(error) }));
    else set({});
    return () => stop.abort();
  }, [text, attempt]);
  return { ...answer, isBusy: !!body && answer.to !== text };
}
