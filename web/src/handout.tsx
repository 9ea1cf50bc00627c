import type { JSX } from "preact";

import { ask } from "./service";

const FILES = [
  ["html", "Report", "The map, the timeline and every sheet in one page, which works offline and on a phone."],
  ["xlsx", "Workbook", "A sheet for each driver, and a summary."],
  ["gpx", "GPX", "The routes for a navigation device."],
  ["csv", "CSV", "All stops in order, for another system."],
] as const;

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(content) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function Handout({ body, hasPlaces, fail }: { body: object; hasPlaces: boolean; fail: (error: unknown) => void }): JSX.Element {
  const file = async (format: string) => (await ask(`v1/price?format=${format}`, body)).blob();
  const print = async () => {
    document.querySelector("iframe")?.remove();
    const frame = Object.assign(document.createElement("iframe"), { title: "Drivers’ sheets", className: "unseen", srcdoc: await (await file("html")).text() });
    frame.addEventListener("load", () => frame.contentWindow?.print());
    document.body.append(frame);
  };
  return (
    <div class="handout">
      <section class="card"><h2>Drivers’ sheets</h2><p>One page for each driver, with times, addresses and a box to tick.</p><button id="print" class="main" onClick={() => print().catch(fail)}>Print</button></section>
      {FILES.filter(([format]) => hasPlaces || format !== "gpx").map(([format, title, about]) => (
        <section class="card" key={format}><h2>{title}</h2><p>{about}</p><button id={`save-${format}`} onClick={() => file(format).then((it) => download(`plan.${format}`, it), fail)}>Save as .{format}</button></section>
      ))}
    </div>
  );
}
