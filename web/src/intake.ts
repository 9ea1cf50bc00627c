// Turns files and pasted rows into the day's tables.

import orders from "../../examples/orders.csv";
import doors from "../../examples/stops.csv";
import vans from "../../examples/vans.csv";
import { type Day, type Kind, opened, type Table } from "./day";
import { json } from "./service";
import { knownRoles } from "./storage";

interface Sheet {
  name: string | null;
  by_commas: boolean;
  rows: string[][];
}

export const EXAMPLE: File[] = [new File([orders], "orders.csv"), new File([vans], "vans.csv")];

/** The example, for a server that lacks its town. */
export function withPositions(example: Day): Day {
  const positions = new Map(doors.split("\n").map((line) => [line.split(",")[3], line.split(",").slice(1, 3)]));
  const stops = example.tables.stops as Table;
  const rows = stops.rows.map(({ cells }) => ({ cells: [...cells, ...(positions.get(cells[1]) ?? [])] }));
  return { ...example, tables: { ...example.tables, stops: { ...stops, headings: [...stops.headings, "Lat", "Lon"], rows } } };
}

function base64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener("load", () => resolve(String(reader.result).split("base64,")[1] ?? ""));
    reader.addEventListener("error", () => reject(new Error(`${file.name} cannot be read.`)));
    reader.readAsDataURL(file);
  });
}

function tableOf(name: string, { rows, by_commas }: Sheet): Table {
  const filled = rows.slice(0, 30).map((row) => row.filter(Boolean).length);
  // Titles above the header have few cells.
  const header = filled.findIndex((count) => 2 * count > Math.max(...filled));
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const headings = Array.from({ length: width }, (_, column) => rows[header]?.[column] ?? "");
  return { name, byCommas: by_commas, headings, rows: rows.slice(header + 1).map((cells) => ({ cells })), roles: knownRoles(headings) };
}

/** A guess, which the user can change. */
function kindOf({ name, headings, rows }: Table): Kind {
  if (rows.length > 1 && rows.every((row) => headings.slice(1).includes(row.cells[0] ?? ""))) return "costs";
  const words = /\b(fleet|vehicles?|vans?|trucks?|lorr(y|ies)|drivers?|staff|machines?|bus(es)?)\b/i;
  return words.test(name.replaceAll("_", " ")) || words.test(headings[0] ?? "") ? "vehicles" : "stops";
}

/** Gives the day, and the names of the sheets that found no place in it. */
export async function withFiles(day: Day, files: File[], kind?: Kind): Promise<[Day, string[]]> {
  const [tables, unused]: [Day["tables"], string[]] = [{}, []];
  const read = files.map(async (file) => {
    const whole = opened(await file.text());
    const body = { files: { problem: { name: file.name, base64: await base64(file) } } };
    return { file, whole, sheets: whole ? [] : (await json<{ sheets: Sheet[] }>("v1/sheets", body)).sheets };
  });
  for (const { file, whole, sheets } of await Promise.all(read)) {
    if (whole) return [whole, []];
    for (const sheet of sheets.filter((it) => it.rows.length && it.name?.toLowerCase() !== "help")) {
      const table = tableOf(sheets.length > 1 ? (sheet.name ?? "") : file.name, sheet);
      const place = [kind, kindOf(table), sheets.length > 1 ? undefined : ("vehicles" as const)].find((it) => it && !tables[it]);
      if (place) tables[place] = table;
      else unused.push(table.name);
    }
  }
  return [{ tables: { ...day.tables, ...tables }, options: day.options, locked: [] }, unused];
}
