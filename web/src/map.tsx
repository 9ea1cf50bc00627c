// The streets, the routes and the stops. It loads no tiles.

import * as L from "leaflet";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import type { Ground, Plan, Point } from "./service";

const COLOURS = 7;

export const colour = (route: number): string => `var(--route-${route % COLOURS})`;

interface Props {
  ground: Ground;
  plan?: Plan | undefined;
  chosen?: string | undefined;
  choose?: (name: string) => void;
  pin?: (at: Point) => void;
}

function text(words: string): HTMLElement {
  return Object.assign(document.createElement("span"), { textContent: words });
}

export function StreetMap({ ground, plan, chosen, choose, pin }: Props): JSX.Element {
  const [frame, map, handlers] = [useRef<HTMLDivElement>(null), useRef<L.Map | null>(null), useRef({ choose, pin })];
  handlers.current = { choose, pin };
  // A canvas takes no variables.
  const paint = (variable: string) => {
    const probe = frame.current as HTMLElement;
    probe.style.outlineColor = variable;
    return getComputedStyle(probe).outlineColor;
  };

  useEffect(() => {
    const own = L.map(frame.current as HTMLElement, { preferCanvas: true, crs: ground.on_earth ? L.CRS.EPSG3857 : L.CRS.Simple, minZoom: -20, maxZoom: 19, zoomSnap: 0.25, zoomAnimation: false });
    own.attributionControl.setPrefix(false);
    own.fitBounds(L.latLngBounds(ground.positions), { padding: [24, 24], maxZoom: ground.on_earth ? 16 : 8 });
    if (ground.side_streets.length + ground.main_streets.length) own.attributionControl.addAttribution("© OpenStreetMap contributors");
    L.polyline(ground.side_streets, { color: paint("var(--street)"), weight: 1.5, interactive: false }).addTo(own);
    L.polyline(ground.main_streets, { color: paint("var(--street)"), weight: 3.5, interactive: false }).addTo(own);
    own.on("click", ({ latlng }) => handlers.current.pin?.([latlng.lat, latlng.lng]));
    own.on("keypress", ({ originalEvent }) => originalEvent.key === "Enter" && handlers.current.pin?.([own.getCenter().lat, own.getCenter().lng]));
    map.current = own;
    return () => void own.remove();
  }, [ground]);

  useEffect(() => {
    const [layer, routes, positions] = [L.layerGroup(), plan?.view.routes ?? [], plan?.view.positions ?? ground.positions];
    const [ink, paper, own] = [paint("var(--ink)"), paint("var(--paper)"), routes.findIndex((it) => it.steps.some((step) => step.is_work && step.name === chosen))];
    const colours = Array.from({ length: COLOURS }, (_, index) => paint(colour(index)));
    const dot = (at: Point, style: L.CircleMarkerOptions) => L.circleMarker(at, { radius: 5, weight: 1.5, color: paper, fillOpacity: 1, ...style }).addTo(layer);
    const at = (row: number) => positions[row] ?? ([0, 0] as Point);
    const served = new Set(routes.flatMap((it) => it.steps.map((step) => step.at)));
    routes.forEach((route, index) => {
      const dashArray = ["", "9 6", "1 7"][Math.floor(index / COLOURS) % 3];
      const style = { color: colours[index % COLOURS], weight: index === own ? 5 : 3, opacity: own < 0 || index === own ? 0.9 : 0.3, dashArray, interactive: false };
      L.polyline(route.line ?? route.steps.map((it) => at(it.at)), style).addTo(layer);
    });
    positions.forEach((point, row) => served.has(row) || dot(point, { color: ink, fillColor: paper, radius: 4, interactive: false }));
    routes.forEach((route, index) => {
      for (const step of route.steps) {
        const style = step.is_work ? { fillColor: colours[index % COLOURS], ...(step.name === chosen && { radius: 10, color: ink, weight: 3 }) } : { fillColor: ink, radius: 7 };
        dot(at(step.at), style).bindTooltip(() => text(`${step.title} ${step.time ?? ""}`)).on("click", () => step.is_work && handlers.current.choose?.(step.name));
        if (step.is_work && step.name === chosen) map.current?.panInside(at(step.at), { padding: [30, 30] });
      }
    });
    if (map.current) layer.addTo(map.current);
    return () => void layer.remove();
  }, [ground, plan, chosen]);

  return <div class="map" ref={frame} role="application" aria-label="Map" />;
}
