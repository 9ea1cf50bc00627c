// Moves a map by mouse, finger, wheel, keys and buttons.

const STILL = { x: 0, y: 0 };
// A press that travels fewer pixels than this is a tap.
const TAP_TRAVEL = 6;

function steer(map, onTap) {
  const { frame } = map;
  const pointers = new Map();
  let travel = 0;
  let pressed = null;
  const position = (event) => {
    const box = frame.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  const isControl = (event) => event.target.closest("button, a, .callout");
  const grip = () => {
    const [first, second = first] = pointers.values();
    const spread = Math.hypot(first.x - second.x, first.y - second.y);
    return { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2, spread };
  };

  frame.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || isControl(event)) return;
    [travel, pressed] = [pointers.size > 0 ? Infinity : 0, event.target];
    pointers.set(event.pointerId, position(event));
  });
  addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, position(event));
    const after = grip();
    const shift = { x: after.x - before.x, y: after.y - before.y };
    travel += Math.hypot(shift.x, shift.y);
    const isScrolling = event.pointerType === "touch" && pointers.size === 1 && !frame.matches(".zoomed");
    if (travel < TAP_TRAVEL || isScrolling) return;
    map.move(shift, before.spread && after.spread ? after.spread / before.spread : 1, before);
  });
  addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travel < TAP_TRAVEL) onTap(pressed.closest(".pin"));
  });
  addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));

  frame.addEventListener("dblclick", (event) => isControl(event) || map.move(STILL, 2, position(event)));
  const onWheel = (event) => {
    // Once the routes fit, the wheel scrolls the page.
    if (event.deltaY >= 0 && map.view.pixel >= map.fitted.pixel) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
    map.move(STILL, Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), position(event));
  };
  frame.addEventListener("wheel", onWheel, { passive: false });

  const actions = {
    ArrowLeft: () => map.move({ x: 80, y: 0 }),
    ArrowRight: () => map.move({ x: -80, y: 0 }),
    ArrowUp: () => map.move({ x: 0, y: 80 }),
    ArrowDown: () => map.move({ x: 0, y: -80 }),
    "+": () => map.move(STILL, 2),
    "-": () => map.move(STILL, 0.5),
    0: () => map.fit(),
  };
  frame.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  });
  for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["zoom-fit", "0"]]) {
    document.getElementById(id).addEventListener("click", actions[key]);
  }
  frame.querySelector(".zoom").hidden = false;
  frame.classList.add("live");
  frame.tabIndex = 0;
}
