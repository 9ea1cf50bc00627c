// The first step: the day's tables, what is wrong with them, and the settings.

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { type Day, type Kind, KINDS, type Table } from "./day";
import { cellOf, Grid } from "./grid";
import type { Answer } from "./hooks";
import { StreetMap } from "./map";
import type { Fault, Ground, Inspection, Point, Roles } from "./service";
import { counted, plain } from "./words";

const TITLES: Record<Kind, string> = { stops: "Stops", vehicles: "Vehicles", costs: "Travel or change-over times" };
const MOST_FAULTS = 20;

interface Props {
  day: Day;
  inspection: Answer<Inspection>;
  ground: Ground | undefined;
  roles: Roles | undefined;
  hasRoads: boolean;
  edit: (next: Partial<Day>) => void;
  bring: (files: File[], kind?: Kind) => void;
}

export function FileButton({ label, bring, isMain }: { label: string; bring: (files: File[]) => void; isMain?: boolean }): JSX.Element {
  const take = (input: HTMLInputElement) => (bring([...(input.files ?? [])]), (input.value = ""));
  return <label class={isMain ? "button main" : "button"}>{label}<input type="file" multiple class="unseen" onChange={(event) => take(event.currentTarget)} /></label>;
}

/** With the position in the row's columns for that, which are added if need be. */
function pinned(table: Table, read: Inspection["lists"][number] | undefined, [row, column]: [number, number], at: Point): Table {
  const [headings, cells] = [[...table.headings], [...(table.rows[row]?.cells ?? [])]];
  const side = /^(pickup|start|end) /.exec(read?.columns[column]?.read_as ?? "")?.[0] ?? "";
  ["lat", "lon"].forEach((axis, index) => {
    const known = read?.columns.findIndex((it) => it.role === side.replace(" ", "_") + axis) ?? -1;
    cells[known < 0 ? headings.push(side + axis) - 1 : known] = at[index]?.toFixed(6) ?? "";
  });
  return { ...table, headings, rows: table.rows.with(row, { cells: Array.from(cells, (it) => it ?? "") }) };
}

function Settings({ day, hasRoads, edit }: Pick<Props, "day" | "hasRoads" | "edit">): JSX.Element {
  const set = (options: Day["options"]) => edit({ options: { ...day.options, ...options } });
  const text = (key: string, label: string, placeholder: string) => {
    const read = (typed: string) => (key === "vehicles" && /^\d+$/.test(typed) ? Number(typed) : typed);
    return <label>{label}<input name={key} key={day.options[key]} placeholder={placeholder} defaultValue={String(day.options[key] ?? "")} onChange={(event) => set({ [key]: read(event.currentTarget.value.trim()) })} /></label>;
  };
  const flag = (key: string, label: string, more: Day["options"] = {}) => (
    <label class="flag"><input type="checkbox" name={key} checked={!!day.options[key]} onChange={() => set({ [key]: !day.options[key], ...more })} />{label}</label>
  );
  const isOnMap = hasRoads && !day.tables.costs;
  return (
    <section class="card settings">
      <h2>The day</h2>
      {text("start", "Start at", day.tables.costs ? "the first place" : "a name, an address, or lat, lon")}
      {text("depart", "Leave at", "08:00, or 2027-01-04 08:00")}
      {!day.tables.vehicles && text("vehicles", "Vehicles", "1, 2, … or auto")}
      {day.tables.costs ? text("unit", "The costs are in", "min, s, h, km or m") : (!isOnMap || day.options.straight_lines) && text("speed", "Speed", "km/h")}
      {flag("open_start", "Start anywhere")}
      {flag("open_end", "End at the last stop")}
      {isOnMap && flag("straight_lines", "Straight lines, not the map’s roads", { speed: day.options.straight_lines ? "" : "30" })}
      {isOnMap && flag("loose_addresses", "Take the likeliest address")}
    </section>
  );
}

export function Tables({ day, inspection, ground, roles, hasRoads, edit, bring }: Props): JSX.Element {
  const [[kind, setKind], [sought, setSought], [pinning, setPinning]] = [useState<Kind>(KINDS.find((it) => day.tables[it]) ?? "stops"), useState<[number, number]>(), useState<Fault>()];
  const [table, found] = [day.tables[kind], inspection.value];
  const faults = inspection.fault && inspection.fault.code !== "away" ? [inspection.fault] : (found?.faults ?? []);
  const readOf = (own: Kind) => found?.lists.find((it) => (it.file ?? "stops") === own);
  const set = (own: Kind, next: Table | undefined) => edit({ tables: { ...day.tables, [own]: next } });
  const place = (fault: Fault, at: Point) => {
    const [own, cell] = [fault.file as Kind, cellOf(fault)];
    if (cell && day.tables[own]) set(own, pinned(day.tables[own], readOf(own), cell, at));
    setPinning(undefined);
  };

  const item = (fault: Fault) => {
    const [own, cell] = [KINDS.find((it) => it === fault.file), cellOf(fault)];
    const candidates = [...(fault.cause ?? "").matchAll(/'([^']*(?:'\w[^']*)*)' \((-?[\d.]+),(-?[\d.]+)\)/g)];
    const isAddress = !!cell && /lat and lon here/.test(fault.fix ?? "");
    const cause = (cell || !fault.path ? (fault.cause ?? fault.message) : `${fault.path}: ${fault.cause}`).replace(/ \(-?[\d.]+,-?[\d.]+\)/g, "");
    return (
      <li key={fault.message}>
        {own && cell && <button class="quiet" onClick={() => (setKind(own), setSought([...cell]))}>{TITLES[own]}, {cell[0] < 0 ? "headings" : `row ${cell[0] + 1}`}</button>}
        <p>{plain(cause)}. {fault.fix && !isAddress && `${plain(fault.fix)}.`}</p>
        {isAddress && (
          <div class="tools">
            {candidates.map(([whole, , lat, lon]) => <button key={whole} onClick={() => place(fault, [Number(lat), Number(lon)])}>Use {whole.split("'").at(-2)}</button>)}
            {ground && <button onClick={() => setPinning(fault)}>Pin on the map</button>}
          </div>
        )}
      </li>
    );
  };

  return (
    <div class="split">
      <div class="side">
        <section class={faults.length ? "card faults" : "card"} aria-live="polite">
          <h2>{inspection.isBusy || !(found || faults.length) ? "Reading…" : faults.length ? `${counted(faults.length, "thing")} to mend` : "Ready to plan"}</h2>
          {found && !faults.length && <p>{[counted(found.stops ?? 0, "stop"), found.shipments && counted(found.shipments, "shipment"), counted(found.vehicles ?? 0, "vehicle"), found.unservable.length && `${found.unservable.length} cannot be served`].filter(Boolean).join(", ")}</p>}
          <ul>{faults.slice(0, MOST_FAULTS).map(item)}</ul>
          <ul class="notes">
            {!faults.length && found?.notes.map((it) => <li key={it}>{plain(it)}</li>)}
          </ul>
        </section>
        <Settings day={day} hasRoads={hasRoads} edit={edit} />
        {!!found?.unservable.length && (
          <section class="card">
            <h2>Cannot be served</h2>
            <ul class="notes">{found.unservable.map((it) => <li key={it.name}><b>{it.name}</b>: {it.reason}</li>)}</ul>
          </section>
        )}
      </div>
      {pinning && ground ? (
        <section class="card work"><h2>Click where it is, or centre it and press Enter <button class="quiet" onClick={() => setPinning(undefined)}>Cancel</button></h2><StreetMap ground={ground} pin={(at) => place(pinning, at)} /></section>
      ) : (
        <section class="card work">
          <div class="tabs">
            {KINDS.map((it) => <button key={it} id={`table-${it}`} aria-pressed={it === kind} onClick={() => (setKind(it), setSought(undefined))}>{TITLES[it]} {day.tables[it] && <small>{day.tables[it].rows.length}</small>}</button>)}
          </div>
          {table ? (
            <>
              <div class="tools">
                <b>{table.name}</b>
                <select aria-label="What this table holds" value={kind} onChange={({ currentTarget }) => edit({ tables: { ...day.tables, [kind]: day.tables[currentTarget.value as Kind], [currentTarget.value]: table } })}>
                  {KINDS.map((it) => <option key={it} value={it}>holds {TITLES[it].toLowerCase()}</option>)}
                </select>
                <FileButton label="Replace" bring={(files) => bring(files, kind)} /><button onClick={() => set(kind, undefined)}>Remove</button>
              </div>
              <Grid key={kind} kind={kind} table={table} read={readOf(kind)} roles={roles} faults={faults.filter((it) => it.file === kind)} sought={sought} set={(next) => set(kind, next)} />
            </>
          ) : (
            <div class="empty">
              <p>{{ stops: "One row for each order or visit.", vehicles: "Without a list, the vehicles are alike and have no limits.", costs: "Only needed where there is no map: a square table, with the names along its top and its side." }[kind]}</p>
              <div class="tools">
                <FileButton label="Choose a file" bring={(files) => bring(files, kind)} />
                {kind !== "costs" && <button onClick={() => set(kind, { name: "Typed here", byCommas: true, headings: kind === "stops" ? ["name", "address", "window", "service (min)"] : ["name", "capacity", "shift start", "shift end"], rows: [{ cells: [] }], roles: {} })}>Type them in</button>}
              </div>
            </div>
          )}
        </section>
      )}
    </div>
  );
}
