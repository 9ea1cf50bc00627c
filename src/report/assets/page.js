// Ties the legend, the map and the stop lists together. Without scripts the page still reads.

const all = (selector) => [...document.querySelectorAll(selector)];
const frame = document.querySelector(".frame");
const map = frame && new RouteMap(frame);
const [legend, lists] = [all(".legend button"), all(".list")];
const showAll = document.getElementById("show-all");
const titles = all("header h1, header p");
const wholeTitles = titles.map((title) => [...title.childNodes]);
let isolated = null;
let chosen = null;

/** Shows one route alone, or all of them for null. */
function isolate(number) {
  isolated = legend.some((entry) => entry.dataset.route === number) ? number : null;
  document.body.classList.toggle("isolated", isolated !== null);
  showAll.hidden = isolated === null;
  for (const lane of all(".lane[data-route]")) lane.hidden = isolated !== null && lane.dataset.route !== isolated;
  for (const entry of legend) entry.setAttribute("aria-pressed", entry.dataset.route === isolated);
  for (const list of lists) {
    list.hidden = isolated !== null && list.dataset.route !== isolated;
    list.open ||= list.dataset.route === isolated;
  }
  // The page of one route is headed by that route.
  const own = all(`.list[data-route="${isolated}"] summary :is(h2, span)`);
  titles.forEach((title, index) =>
    title.replaceChildren(...(isolated ? [own[index].textContent] : wholeTitles[index])),
  );
  choose(null);
  map?.isolate(isolated);
}

/** Isolates a route, and puts that into the address, so that the link can go to its driver. */
function visit(number) {
  const entry = legend.find((it) => it.dataset.route === (number ?? isolated));
  if (!entry) return;
  isolate(number);
  // The button that was pressed may be hidden now.
  entry.focus({ preventScroll: true });
  // A page inside a notebook has no address of its own.
  if (window === top && /^(file|https?):$/.test(location.protocol)) {
    history.pushState(null, "", number ? `#route-${number}` : location.pathname + location.search);
  }
}

/** Marks a stop in its list, and tells of it beside its pin. */
function choose(pin) {
  chosen?.row.classList.remove("chosen");
  chosen?.callout.remove();
  chosen = null;
  if (!pin) return;
  const row = document.querySelector(`tr[data-pin="${pin.element.dataset.pin}"]`);
  const [callout, place, facts] = [0, 1, 2].map(() => document.createElement("div"));
  [callout.className, place.className, facts.className] = ["callout", "place", "soft"];
  place.append(...row.querySelector(".place").cloneNode(true).childNodes);
  if (!row.classList.contains("terminal")) {
    const vehicle = row.closest(".list").querySelector("h2").textContent;
    const arrival = row.querySelector(".arrival time")?.textContent;
    facts.textContent = `${vehicle}, stop ${row.cells[0].textContent}${arrival ? `, at ${arrival}` : ""}`;
  }
  callout.append(place, facts);
  frame.append(callout);
  row.classList.add("chosen");
  chosen = { pin, row, callout };
  placeCallout();
}

function placeCallout() {
  if (!chosen) return;
  const { callout, pin } = chosen;
  const [{ x, y }, { width, height }] = [map.toScreen(pin), map.size];
  callout.hidden = x < 0 || y < 0 || x > width || y > height;
  const left = Math.min(Math.max(x - callout.offsetWidth / 2, 6), width - callout.offsetWidth - 6);
  const above = y - callout.offsetHeight - 16;
  Object.assign(callout.style, { left: `${left}px`, top: `${above < 6 ? y + 16 : above}px` });
}

function connectMap() {
  const pins = map.depots.concat(map.routes.flatMap((route) => route.pins));
  map.onDraw = placeCallout;
  const pinOf = (element) => pins.find((pin) => pin.element.dataset.pin === element?.dataset.pin);
  steer(map, (element) => choose(pinOf(element)));
  for (const button of all(".locate")) {
    button.addEventListener("click", () => {
      const pin = pinOf(button.closest("tr"));
      map.centreOn(pin);
      choose(pin);
      frame.scrollIntoView({ block: "nearest" });
    });
  }
  new ResizeObserver(() => (frame.classList.contains("zoomed") ? map.draw() : map.fit())).observe(frame);
  matchMedia("print").addEventListener("change", () => map.fit());
}

function connectPrinting() {
  let closed = [];
  addEventListener("beforeprint", () => {
    closed = all("details").filter((list) => !list.open);
    for (const list of closed) list.open = true;
  });
  addEventListener("afterprint", () => closed.forEach((list) => (list.open = false)));
  const button = document.getElementById("print");
  button.addEventListener("click", () => print());
  button.hidden = false;
}

const followAddress = () => isolate(location.hash.replace("#route-", ""));
for (const entry of legend) {
  const { route } = entry.dataset;
  entry.addEventListener("click", () => visit(route === isolated ? null : route));
}
showAll.addEventListener("click", () => visit(null));
addEventListener("keydown", (event) => event.key === "Escape" && (chosen ? choose(null) : visit(null)));
addEventListener("popstate", followAddress);
followAddress();
if (map) connectMap();
connectPrinting();
