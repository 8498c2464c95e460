// The layer over a canvas. It takes the pointer, which the canvas does badly, and draws what
// cannot wait for the kernel: the stroke under the pen, and the marks of the hovered point.

const REACH = 28; // How near the pointer must come to a point, in the picture's pixels.

function svg(tag, attributes, parent) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return parent.appendChild(element);
}

function render({ model, el }) {
  const [width, height] = model.get("size");
  Object.assign(el.style, { position: "relative", zIndex: 1 });
  const root = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img" }, el);
  Object.assign(root.style, { position: "absolute", inset: 0, width: "100%", height: "100%" });
  const place = (event) => {
    const box = root.getBoundingClientRect();
    const scale = width / box.width;
    return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
  };
  const describe = () => root.setAttribute("aria-label", model.get("description"));
  describe();
  model.on("change:description", describe);
  if (model.get("writable")) takeStrokes(model, root, place);
  const stops = [linkPoints(model, root, place), watchTheme(model, el)];
  return () => stops.forEach((stop) => stop());
}

// A canvas is blank in a new page and knows no theme, so both are reported for a repaint.
function watchTheme(model, el) {
  let reported = null;
  const check = () => {
    if (!el.isConnected) return;
    const [red, green, blue] = getComputedStyle(el).color.match(/[\d.]+/g).map(Number);
    const theme = red + green + blue > 384 ? "dark" : "light"; // Light text means a dark page.
    if (theme !== reported) model.send({ event: "shown", theme });
    reported = theme;
  };
  el.style.color = "var(--jp-ui-font-color1, inherit)";
  const shown = new ResizeObserver(check);
  shown.observe(el);
  const timer = setInterval(check, 500);
  return () => {
    shown.disconnect();
    clearInterval(timer);
  };
}

function takeStrokes(model, root, place) {
  root.classList.add("ink-pad");
  Object.assign(root.style, { touchAction: "none", cursor: "crosshair", userSelect: "none" });
  const echoes = new Map();
  let stroke = null;

  const record = (event) => {
    const [x, y] = place(event);
    stroke.rows.push([x, y, performance.timeOrigin + event.timeStamp, event.pressure]);
    // A path needs a length for its round cap to show, even as a dot.
    stroke.path += stroke.path ? `L${x} ${y}` : `M${x} ${y}l0 0`;
  };
  const finish = (event) => {
    if (event.pointerId !== stroke?.pointer) return;
    const id = `${performance.timeOrigin}:${event.timeStamp}:${Math.random()}`;
    echoes.set(id, stroke.echo);
    model.send({ event: "stroke", id, rows: stroke.rows });
    stroke = null;
  };

  root.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (stroke) {
      // One pointer writes at a time, but a pen takes over from the palm that landed first.
      if (event.pointerType !== "pen" || stroke.kind !== "touch") return;
      stroke.echo.remove();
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
    if (event.pointerId !== stroke?.pointer) return;
    const merged = event.getCoalescedEvents?.() ?? [];
    (merged.length ? merged : [event]).forEach(record);
    stroke.echo.setAttribute("d", stroke.path);
  });
  for (const name of ["pointerup", "pointercancel", "lostpointercapture"]) {
    root.addEventListener(name, finish);
  }
  model.on("msg:custom", ({ painted }) => {
    // The canvas gets its drawing by another route, which may be a moment slower.
    setTimeout(() => {
      echoes.get(painted)?.remove();
      echoes.delete(painted);
    }, 100);
  });
}

function linkPoints(model, root, place) {
  const marks = svg("g", { class: "ink-marks", "pointer-events": "none" }, root);
  const show = (origin) => {
    marks.replaceChildren();
    if (origin === null) return;
    const [left, top, right, bottom] = model.get("area");
    for (const { mark, points } of model.get("links")) {
      const gap = points.reduce((least, p) => Math.min(least, Math.abs(p[2] - origin)), Infinity);
      const band = { fill: "currentColor", opacity: 0.22, class: "ink-mark" };
      const ring = { r: 8, fill: "none", stroke: "currentColor", "stroke-width": 2.5 };
      for (const [x, y] of points.filter((p) => Math.abs(p[2] - origin) === gap)) {
        if (mark === "column") {
          svg("rect", { x: x - 4, y: top, width: 8, height: bottom - top, ...band }, marks);
        } else if (mark === "row") {
          svg("rect", { x: left, y: y - 4, width: right - left, height: 8, ...band }, marks);
        } else {
          svg("circle", { cx: x, cy: y, class: "ink-mark", ...ring }, marks);
        }
      }
    }
  };
  const nearest = ([px, py]) => {
    let [best, least] = [null, REACH];
    for (const { mark, points } of model.get("links")) {
      for (const [x, y, origin] of points) {
        const away = Math.hypot(mark === "row" ? 0 : x - px, mark === "column" ? 0 : y - py);
        if (away < least) [best, least] = [origin, away];
      }
    }
    return best;
  };

  // The pictures of one state tell each other in the page, without waiting for the kernel.
  let hovered = false;
  const hear = ({ detail }) => {
    if (detail.group !== model.get("group") || !(detail.group || detail.from === root)) return;
    hovered = detail.inside;
    show((marked = detail.origin));
  };
  let marked = model.get("marked");
  addEventListener("inkbench-hover", hear);
  const point = (origin, inside = true) => {
    const detail = { group: model.get("group"), from: root, origin, inside };
    dispatchEvent(new CustomEvent("inkbench-hover", { detail }));
    // As state, not as a message: while the kernel is busy only the latest value is kept.
    model.set("pointed", origin);
    model.save_changes();
  };
  root.addEventListener("pointermove", (event) => {
    point(event.buttons && model.get("writable") ? null : nearest(place(event)));
  });
  root.addEventListener("pointerleave", (event) => {
    point(event.pointerType === "touch" ? marked : null, false);
  });
  if (!model.get("writable")) {
    root.classList.add("ink-picture");
    root.addEventListener("click", (event) => {
      point(nearest(place(event)), event.pointerType !== "touch");
      model.send({ event: "click", place: place(event) });
    });
  }
  // While the pointer is over a picture, what the kernel sends is older than what is shown.
  model.on("change:marked", () => hovered || show((marked = model.get("marked"))));
  model.on("change:links", () => show(marked));
  show(marked);
  return () => removeEventListener("inkbench-hover", hear);
}

export default { render };
