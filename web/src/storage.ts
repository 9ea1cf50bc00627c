// Keeps the work in the browser. Each load of the page writes under a key of its own, so that no tab overwrites another.

import { type Day, isDay, type Table } from "./day";

const PREFIX = "day ";
const MOST_DAYS = 6;
const OWN = `${PREFIX}${Date.now()} ${Math.random()}`;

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
  const others = keptDays().filter((it) => it.key !== OWN);
  const text = JSON.stringify(day);
  others.filter((it, place) => place >= MOST_DAYS || JSON.stringify(it.day) === text).forEach((it) => localStorage.removeItem(it.key));
  try {
    localStorage.setItem(OWN, JSON.stringify({ time: Date.now(), day }));
    sessionStorage.setItem("day", OWN);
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
