// One table, with the role of each column and its faults where they stand.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import type { Kind, Table } from "./day";
import type { Fault, Inspection, Roles } from "./service";

const PAGE = 50;
const TEXT = "(only text)";

/** The row is -1 for the header. */
export function cellOf({ path }: Fault): [row: number, column: number] | undefined {
  const [, line, column] = /line (\d+)(?:, column (\d+))?/.exec(path ?? "") ?? [];
  return line ? [Number(line) - 2, Number(column ?? 1) - 1] : undefined;
}

interface Props {
  kind: Kind;
  table: Table;
  read: Inspection["lists"][number] | undefined;
  roles: Roles | undefined;
  faults: Fault[];
  /** The cell to show. */
  sought: [number, number] | undefined;
  set: (table: Table) => void;
}

export function Grid({ kind, table, read, roles, faults, sought, set }: Props): JSX.Element {
  const [[wanted, setPage], [heading, setHeading]] = [useState(0), useState("")];
  const { headings, rows } = table;
  const pages = Math.max(1, Math.ceil(rows.length / PAGE));
  const page = Math.min(wanted, pages - 1);
  const marked = new Map(faults.map((it) => [String(cellOf(it)), it.cause]));
  useEffect(() => {
    if (!sought) return;
    setPage(Math.max(0, Math.floor(sought[0] / PAGE)));
    setTimeout(() => document.querySelector<HTMLElement>(`[data-cell="${String(sought)}"]`)?.focus());
  }, [sought]);
  const setRow = (row: number, next: Partial<Table["rows"][number]>) => set({ ...table, rows: rows.map((it, index) => (index === row ? { ...it, ...next } : it)) });

  const role = (name: string, column: number) => {
    const found = read?.columns[column];
    const { [name]: own, ...others } = table.roles;
    const guess = own === undefined && (found?.role?.replaceAll("_", " ") ?? (found?.read_as || TEXT));
    const choose = (value: string) => set({ ...table, roles: value === "auto" ? others : { ...others, [name]: value } });
    return kind !== "costs" && (
      <select aria-label={`Meaning of ${name || `column ${column + 1}`}`} data-cell={`-1,${column}`} aria-invalid={marked.has(`-1,${column}`)} class={found?.role ? "read" : ""} value={own ?? "auto"} disabled={!name} onChange={(event) => choose(event.currentTarget.value)}>
        <option value="auto">{guess || "Guess"}{guess && found?.role && found.read_as ? ` (${found.read_as})` : ""}</option>
        <option value="">Only text</option>
        {roles?.[kind].map((it) => <option key={it.role} value={it.role} title={it.help}>{it.role.replaceAll("_", " ")}</option>)}
      </select>
    );
  };
  const width = (column: number) => Math.min(26, Math.max(6, ...rows.slice(0, PAGE).map((it) => (it.cells[column] ?? "").length + 2)));
  const widths = headings.map((_, column) => `${width(column)}ch`);

  return (
    <>
      <div class="grid">
        <table>
          <thead><tr><th scope="col">On</th>{headings.map((name, column) => <th scope="col" key={column}>{name || `Column ${column + 1}`}{role(name, column)}</th>)}</tr></thead>
          <tbody>
            {rows.slice(page * PAGE, (page + 1) * PAGE).map(({ cells, isOff }, index) => {
              const row = page * PAGE + index;
              const edit = (column: number, text: string) => setRow(row, { cells: headings.map((_, it) => (it === column ? text : (cells[it] ?? ""))) });
              return (
                <tr key={row} class={isOff ? "off" : ""}>
                  <td><input type="checkbox" aria-label={`Row ${row + 1} is on`} checked={!isOff} disabled={kind === "costs"} onChange={() => setRow(row, { isOff: !isOff })} /></td>
                  {headings.map((name, column) => (
                    <td key={`${column} ${cells[column]}`}>
                      <input style={{ minWidth: widths[column] }} data-cell={`${row},${column}`} aria-label={`${name}, row ${row + 1}`} aria-invalid={marked.has(`${row},${column}`)} title={marked.get(`${row},${column}`)} defaultValue={cells[column] ?? ""} onChange={(event) => edit(column, event.currentTarget.value)} />
                    </td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      <div class="tools">
        <button id="add-row" onClick={() => (set({ ...table, rows: [...rows, { cells: [] }] }), setPage(Infinity))}>Add a row</button>
        <form class="tools" onSubmit={(event) => (event.preventDefault(), set({ ...table, headings: [...headings, heading] }), setHeading(""))}>
          <input aria-label="Heading of a new column" placeholder="Heading" required value={heading} onInput={(event) => setHeading(event.currentTarget.value)} /><button>Add a column</button>
        </form>
        {pages > 1 && (
          <span class="pager">
            <button disabled={page === 0} onClick={() => setPage(page - 1)}>Previous</button> Rows {page * PAGE + 1}–{Math.min(rows.length, (page + 1) * PAGE)} of {rows.length}{" "}
            <button disabled={page === pages - 1} onClick={() => setPage(page + 1)}>Next</button>
          </span>
        )}
      </div>
    </>
  );
}
