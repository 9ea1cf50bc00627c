// Keeps the work in the browser. Each load of the page writes under a key of its own, so that no tab overwrites another.

import { type Day, isDay, type Table } from "./day";

const PREFIX = "day ";
const MOST_DAYS = 6;
const newKey = (): string => `${PREFIX}${Date.now()} ${Math.random()}`;
let own = newKey();

/** So that the next day does not take the place of this one. */
export function shelve(): void {
  own = newKey();
  sessionStorage.removeItem("day");
}

function read(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** The latest first. */
export function keptDays(): { key: string; time: number; day: Day }[] {
  const all = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  const days = all.map((key) => ({ key, ...(read(key) as { time: number; day: Day }) }));
  return days.filter((it) => isDay(it.day)).toSorted((one, other) => other.time - one.time);
}

/** That of this tab, before it was loaded again. */
export function ownDay(): Day | undefined {
  return keptDays().find((it) => it.key === sessionStorage.getItem("day"))?.day;
}

/** Says whether there was room. */
export function keep(day: Day): boolean {
  const others = keptDays().filter((it) => it.key !== own);
  others.slice(MOST_DAYS).forEach((it) => localStorage.removeItem(it.key));
  // A day that is only looked at needs no copy.
  const same = others.find((it) => JSON.stringify(it.day) === JSON.stringify(day));
  if (same && !localStorage.getItem(own)) return sessionStorage.setItem("day", same.key), true;
  try {
    localStorage.setItem(own, JSON.stringify({ time: Date.now(), day }));
    sessionStorage.setItem("day", own);
    Object.values(day.tables).filter((it) => Object.keys(it.roles).length).forEach((it) => localStorage.setItem(rolesKey(it.headings), JSON.stringify(it.roles)));
    return true;
  } catch {
    return false;
  }
}

const rolesKey = (headings: string[]): string => `roles ${JSON.stringify(headings)}`;

/** Those that were chosen for a file with the same headings. */
export function knownRoles(headings: string[]): Table["roles"] {
  return (read(rolesKey(headings)) as Table["roles"] | null) ?? {};
}
