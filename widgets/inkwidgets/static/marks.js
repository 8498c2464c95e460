// The marks of the hovered point, in every picture that shows it.

const REACH = 28; // How near the pointer must come to a point, in the picture's pixels.

function svg(tag, attributes, parent) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return parent.appendChild(element);
}

// From a pointer's event to its place in a picture, which may be shown smaller than its width.
function placeIn(root, width) {
  return (event) => {
    const box = root.getBoundingClientRect();
    const scale = width / box.width;
    return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
  };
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
