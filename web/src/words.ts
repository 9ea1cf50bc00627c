import type { Plan } from "./service";

/** Each option that a message may name, as the page calls it. */
const NAMES: Record<string, string> = {
  start: "“Start at”",
  speed: "“Speed”",
  depart: "“Leave at”",
  unit: "“The costs are in”",
  vehicles: "“Vehicles”",
  columns: "the column’s menu",
  ignore: "“Only text” in the menu of",
  loose_addresses: "“Take the likeliest address”",
};

/** The service's message, for someone who sees no request. */
export function plain(message: string): string {
  const text = message.replace(/ \(else options\.ignore\)/g, "").replace(/options\.(\w+)/g, (whole, key: string) => NAMES[key] ?? whole).replace(/ here or in an \S+address.book/, "");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function promise({ status, gap }: Pick<Plan, "status" | "gap">): string {
  if (status === "optimal") return "Proven to be the best possible";
  return gap === null ? "No bound is proven yet" : `Proven within ${Math.ceil(gap * 1000) / 10}% of the best possible`;
}

export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? "" : "s"}`;
