// Draws the part of the map that is in view: stop numbers where they fit, arrows and a scale.
// It reads all it needs from the page, and never turns text into markup.

const MARGIN = { x: 30, y: 52 };
const ARROW_SPACING = 110;
const PIN_SIZE = 21;
// Above this many stops in view, lines are thin, and only some of the stops get their number.
const CROWD = 250;

/** The points of a path that is one absolute move, then relative lines. */
function pointsOf(path) {
  const steps = (path.getAttribute("d").match(/-?\d+/g) ?? []).map(Number);
  const points = [];
  for (let index = 0, x = 0, y = 0; index < steps.length; index += 2) {
    points.push({ x: (x += steps[index]), y: (y += steps[index + 1]) });
  }
  return points;
}

function pinsOf(group) {
  return [...group.querySelectorAll(".pin")].map((element) => {
    const [x, y] = element.getAttribute("transform").match(/-?\d+/g).map(Number);
    const [dx, dy] = ["--dx", "--dy"].map((name) => parseFloat(element.style.getPropertyValue(name)) || 0);
    return { element, x, y, dx, dy };
  });
}

class RouteMap {
  constructor(frame) {
    this.frame = frame;
    this.svg = frame.querySelector("svg");
    this.depots = pinsOf(frame.querySelector(".depots"));
    this.missed = pinsOf(frame.querySelector(".left-out"));
    this.routes = [...frame.querySelectorAll(".route")].map((line) => {
      const stops = frame.querySelector(`.stops[data-route="${line.dataset.route}"]`);
      const points = pointsOf(line.querySelector(".line"));
      return { number: line.dataset.route, line, stops, points, pins: pinsOf(stops) };
    });
    for (const pin of this.routes.flatMap((route) => route.pins)) pin.element.classList.add("dot");
    this.shown = this.routes;
    this.side = Number(this.svg.dataset.side);
    this.onDraw = () => {};
  }

  get size() {
    return { width: this.frame.clientWidth || 1, height: this.frame.clientHeight || 1 };
  }

  /** The view that holds `routes`: its centre, and the length of a pixel in the map's units. */
  viewOf(routes) {
    let points = routes.flatMap((route) => route.points);
    if (routes === this.routes || points.length === 0) points = points.concat(this.depots, this.missed);
    const [[left, right], [top, bottom]] = ["x", "y"].map((axis) => [
      points.reduce((least, point) => Math.min(least, point[axis]), this.side),
      points.reduce((most, point) => Math.max(most, point[axis]), 0),
    ]);
    const { width, height } = this.size;
    const room = (length, margin) => Math.max(length - 2 * margin, length / 2);
    const pixel = Math.max((right - left) / room(width, MARGIN.x), (bottom - top) / room(height, MARGIN.y));
    return { x: (left + right) / 2, y: (top + bottom) / 2, pixel: pixel || this.side / width };
  }

  fit() {
    this.widest = this.viewOf(this.routes).pixel;
    this.fitted = this.viewOf(this.shown);
    this.view = { ...this.fitted };
    this.draw();
  }

  /** Shows the route of this number alone, or all of them if there is none. */
  isolate(number) {
    this.shown = number ? this.routes.filter((route) => route.number === number) : this.routes;
    for (const route of this.routes) {
      for (const part of [route.line, route.stops]) {
        part.classList.toggle("faded", !this.shown.includes(route));
      }
    }
    // The last line is drawn on top.
    for (const route of this.shown) route.line.parentNode.append(route.line);
    this.fit();
  }

  toScreen({ x, y }, view = this.view) {
    const { width, height } = this.size;
    return { x: (x - view.x) / view.pixel + width / 2, y: (y - view.y) / view.pixel + height / 2 };
  }

  /** Pans by `shift`, and zooms by `factor` about `focus`. Both are in pixels. */
  move(shift, factor = 1, focus = this.toScreen(this.view)) {
    const { width, height } = this.size;
    const old = this.view;
    const pixel = Math.min(Math.max(old.pixel / factor, 0.25), Math.max(this.widest, old.pixel));
    const centre = (middle, offset, moved) =>
      Math.min(Math.max(middle + offset * (old.pixel - pixel) - moved * pixel, 0), this.side);
    this.view = {
      x: centre(old.x, focus.x - width / 2, shift.x),
      y: centre(old.y, focus.y - height / 2, shift.y),
      pixel,
    };
    // Sliding the last drawing is smooth at any size. It is drawn anew once the hand rests.
    const corner = this.toScreen(this.drawn.corner);
    this.svg.classList.add("moving");
    this.svg.style.transform =
      `translate(${corner.x}px, ${corner.y}px) scale(${this.drawn.pixel / pixel})`;
    clearTimeout(this.pending);
    this.pending = setTimeout(() => this.draw(), 120);
  }

  centreOn(pin) {
    this.centred = pin;
    this.view = { x: pin.x, y: pin.y, pixel: Math.min(this.view.pixel, this.fitted.pixel / 3) };
    this.draw();
  }

  draw() {
    clearTimeout(this.pending);
    const { x, y, pixel } = this.view;
    const [width, height] = [this.size.width * pixel, this.size.height * pixel];
    const corner = { x: x - width / 2, y: y - height / 2 };
    const isInView = (at) => Math.abs(at.x - x) < width * 0.52 && Math.abs(at.y - y) < height * 0.52;
    this.drawn = { corner, pixel };
    this.svg.setAttribute("viewBox", `${corner.x} ${corner.y} ${width} ${height}`);
    this.svg.style.transform = "";
    this.svg.style.setProperty("--pixel", pixel);
    this.svg.classList.remove("moving");
    // Until the map is zoomed in, a finger on it scrolls the page.
    this.frame.classList.toggle("zoomed", pixel < this.fitted.pixel * 0.99);

    const pins = this.shown.flatMap((route) => route.pins).filter(isInView);
    const isCrowded = pins.length > (CROWD * this.size.width) / 900;
    this.svg.classList.toggle("crowded", isCrowded);
    // The pin that was asked for gets its number first.
    const first = pins.filter((pin) => pin === this.centred);
    this.numberPins(first.concat(pins), PIN_SIZE * pixel * (isCrowded ? 3 : 1));
    for (const route of this.shown) this.drawArrows(route, isInView, isCrowded ? 0.75 : 1);
    this.drawScale();
    this.onDraw();
  }

  /** Lays a numbered copy over the dot of each pin that is `reach` away from those before it. */
  numberPins(pins, reach) {
    const numbered = [...this.depots];
    const copies = [];
    for (const pin of pins) {
      const width = reach * (pin.element.classList.contains("wide") ? 1.4 : 1);
      const at = { x: pin.x + pin.dx * this.view.pixel, y: pin.y + pin.dy * this.view.pixel };
      const isNear = ({ x, y }) => Math.hypot((x - at.x) / width, (y - at.y) / reach) < 0.9;
      if (numbered.some(isNear)) continue;
      const copy = pin.element.cloneNode(true);
      copy.classList.remove("dot");
      copy.classList.add([...pin.element.parentNode.classList].find((it) => it.startsWith("colour")));
      numbered.push(at);
      copies.push(copy);
    }
    this.frame.querySelector(".numbers").replaceChildren(...copies);
  }

  drawArrows({ line, points }, isInView, weight) {
    const spacing = (ARROW_SPACING * this.view.pixel) / weight;
    const size = 5 * weight * this.view.pixel;
    let [path, ahead] = ["", spacing / 2];
    for (let index = 1; index < points.length; index += 1) {
      const [from, to] = [points[index - 1], points[index]];
      const length = Math.hypot(to.x - from.x, to.y - from.y);
      const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
      for (; ahead < length; ahead += spacing) {
        const at = { x: from.x + dx * ahead, y: from.y + dy * ahead };
        const corner = (along, across) =>
          `${at.x + size * (dx * along - dy * across)} ${at.y + size * (dy * along + dx * across)}`;
        if (isInView(at)) path += `M${corner(1.3, 0)} ${corner(-1, 1.1)} ${corner(-0.4, 0)} ${corner(-1, -1.1)}z`;
      }
      ahead -= length;
    }
    line.querySelector(".arrows").setAttribute("d", path);
  }

  drawScale() {
    const scale = this.frame.querySelector(".scale");
    if (!scale) return;
    const inMiles = "miles" in scale.dataset;
    const perPixel = (Number(scale.dataset.metres) * this.view.pixel) / (inMiles ? 1609.344 : 1);
    const power = 10 ** Math.floor(Math.log10(110 * perPixel));
    const length = Number(([5, 2, 1].find((step) => step * power <= 110 * perPixel) * power).toPrecision(1));
    scale.style.width = `${length / perPixel}px`;
    scale.textContent = inMiles ? `${length} mi` : length < 1000 ? `${length} m` : `${length / 1000} km`;
    scale.hidden = false;
  }
}
