// Taking strokes from a mouse, a pen or a finger. It needs marks.js.

// A contact this wide, in pixels, is no finger. Soon after a pen, even a finger's width is a hand.
const PALM = 72;
const FINGER = 12;
const PEN_MEMORY = 10_000;

function takeStrokes(model, root, place) {
  root.classList.add("ink-pad");
  Object.assign(root.style, { touchAction: "none", cursor: "crosshair", userSelect: "none" });
  // Safari would select the pad under a resting hand, and its Scribble would take quick strokes
  // for text (WebKit bug 217430).
  Object.assign(root.style, { webkitUserSelect: "none", webkitTouchCallout: "none" });
  root.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
  const echoes = new Map();
  let stroke = null;
  let lastPen = -Infinity;

  const isPalm = (event) => {
    if (event.pointerType === "pen") lastPen = event.timeStamp;
    const widest = event.timeStamp - lastPen < PEN_MEMORY ? FINGER : PALM;
    return event.pointerType === "touch" && Math.max(event.width, event.height) >= widest;
  };
  const record = (event) => {
    const [x, y] = place(event);
    stroke.rows.push([x, y, performance.timeOrigin + event.timeStamp, event.pressure]);
    // A path needs a length for its round cap to show, even as a dot.
    stroke.path += stroke.path ? `L${x} ${y}` : `M${x} ${y}l0 0`;
  };
  const discard = () => {
    stroke.echo.remove();
    stroke = null;
  };
  const finish = (event) => {
    if (event.pointerId !== stroke?.pointer) return;
    // This is how a system takes back a touch that it has found to be a palm.
    if (event.type === "pointercancel" && stroke.kind === "touch") return discard();
    const id = `${performance.timeOrigin}:${event.timeStamp}:${Math.random()}`;
    echoes.set(id, stroke.echo);
    model.send({ event: "stroke", id, rows: stroke.rows });
    stroke = null;
  };

  root.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || isPalm(event)) return;
    if (stroke) {
      // One pointer writes at a time, but a pen takes over from the hand that landed first.
      if (event.pointerType !== "pen" || stroke.kind !== "touch") return;
      discard();
    }
    event.preventDefault();
    root.setPointerCapture(event.pointerId);
    const style = "fill:none;stroke:currentColor;stroke-width:3;stroke-linecap:round";
    const echo = svg("path", { class: "ink-echo", style, "stroke-linejoin": "round" }, root);
    stroke = { pointer: event.pointerId, kind: event.pointerType, rows: [], path: "", echo };
    record(event);
    echo.setAttribute("d", stroke.path);
  });
  root.addEventListener("pointermove", (event) => {
    const palm = isPalm(event); // A palm lands small, and spreads.
    if (event.pointerId !== stroke?.pointer) return;
    if (palm) return discard();
    const merged = event.getCoalescedEvents?.() ?? [];
    (merged.length ? merged : [event]).forEach(record);
    stroke.echo.setAttribute("d", stroke.path);
  });
  for (const name of ["pointerup", "pointercancel", "lostpointercapture"]) {
    root.addEventListener(name, finish);
  }
  model.on("msg:custom", ({ painted }) => {
    if (painted === undefined) return;
    // The canvas gets its drawing by another route, which may be a moment slower.
    setTimeout(() => {
      echoes.get(painted)?.remove();
      echoes.delete(painted);
    }, 100);
  });
}
