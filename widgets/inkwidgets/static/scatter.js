// A map of many samples on one canvas. The page does what cannot wait for the kernel: zooming,
// finding the point under the pointer, and the lasso. It sends only text, which every host takes.

const FAINT = 255; // The group of a sample that the filters leave out.
const REACH = 12; // How near the pointer must come to a point, in pixels.
const CELL = 84; // One sample is drawn as ink in each square of this size.

function add(parent, tag, name, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  return Object.assign(element, { className: name, textContent: text });
}

function numbers(view, Type) {
  return new Type(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));
}

// Where the points are on the screen, and the drawing of them.
class Plot {
  view = { zoom: 1, x: 0.5, y: 0.5 };

  constructor(canvas) {
    this.canvas = canvas;
  }

  project() {
    const { places, view, canvas } = this;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    this.scale = [(this.width - 40) * view.zoom, (this.height - 40) * view.zoom];
    [this.xs, this.ys] = [view.x, view.y].map((middle, axis) => {
      const half = (axis ? this.height : this.width) / 2;
      const pixels = new Float32Array(places.length / 2);
      for (let i = 0; i < pixels.length; i++) {
        pixels[i] = (places[2 * i + axis] / 65535 - middle) * this.scale[axis] + half;
      }
      return pixels;
    });
  }

  // Zoom by a factor about a point of the screen, and then move by some pixels.
  move(factor, [x, y] = [this.width / 2, this.height / 2], [dx, dy] = [0, 0]) {
    const { view, width, height } = this;
    const zoom = Math.min(Math.max(view.zoom * factor, 1), 400);
    const shifted = (middle, away, step, side) => {
      const moved = middle + (away / view.zoom - (away + step) / zoom) / (side - 40);
      return Math.min(Math.max(moved, 0.5 / zoom), 1 - 0.5 / zoom);
    };
    const [across, down] = [x - width / 2, y - height / 2];
    this.view = { zoom, x: shifted(view.x, across, dx, width), y: shifted(view.y, down, dy, height) };
  }

  // Pixels are set one by one, which is many times quicker than a path for each point.
  paint(legend) {
    const { xs, ys, groups, selected, canvas } = this;
    const ratio = devicePixelRatio;
    const [width, height] = [this.width, this.height].map((side) => Math.round(side * ratio));
    const image = new ImageData((canvas.width = width), (canvas.height = height));
    const pixels = new Uint32Array(image.data.buffer);
    const colours = legend.map(({ rgb: [r, g, b] }) => r | (g << 8) | (b << 16));
    colours[FAINT] = 0x999999;
    const lit = groups.reduce((count, group) => count + (group !== FAINT), 0);
    const radius = (count) => Math.min(Math.max((90 * this.view.zoom) / count ** 0.5, 0.5), 3.2);
    const layerOf = (i) =>
      groups[i] === FAINT ? 0 : selected && !selected[i] ? 1 : legend[groups[i]]?.above ? 3 : 2;
    [45, 55, 255, 255].forEach((alpha, layer) => {
      const reach = radius(layer ? lit : xs.length) * ratio * (layer === 3 ? 1.25 : 1);
      const [edge, disc] = [Math.floor(reach), []];
      for (let y = -edge; y <= edge; y++) {
        for (let x = -edge; x <= edge; x++) if (x * x + y * y <= reach ** 2) disc.push(y * width + x);
      }
      // In strides, so that the end of the corpus does not cover all the rest.
      for (let first = 0; first < 61; first++) {
        for (let i = first; i < xs.length; i += 61) {
          const x = Math.round(xs[i] * ratio);
          const y = Math.round(ys[i] * ratio);
          if (x < edge || y < edge || x >= width - edge || y >= height - edge) continue;
          if (layerOf(i) !== layer) continue;
          const colour = colours[groups[i]] | (alpha << 24);
          for (const offset of disc) pixels[y * width + x + offset] = colour;
        }
      }
    });
    canvas.getContext("2d").putImageData(image, 0, 0);
  }

  nearest([x, y]) {
    let [best, least] = [null, REACH ** 2];
    for (let i = 0; i < this.xs.length; i++) {
      const away = (this.xs[i] - x) ** 2 + (this.ys[i] - y) ** 2;
      if (away < least && this.groups[i] !== FAINT) [best, least] = [i, away];
    }
    return best;
  }

  // The sample nearest to the middle of each cell of a grid.
  landmarks() {
    const [across, down] = [this.width, this.height].map((side) => Math.floor(side / CELL) || 1);
    const best = new Map();
    for (let i = 0; i < this.xs.length; i++) {
      const x = (this.xs[i] / this.width) * across;
      const y = (this.ys[i] / this.height) * down;
      if (this.groups[i] === FAINT || x < 0 || y < 0 || x >= across || y >= down) continue;
      const away = ((x % 1) - 0.5) ** 2 + ((y % 1) - 0.5) ** 2;
      const cell = Math.floor(y) * across + Math.floor(x);
      if (away < (best.get(cell)?.away ?? 0.1)) best.set(cell, { away, i });
    }
    return [...best.values()].map(({ i }) => i);
  }

  // The lasso is filled on a spare canvas, and each point looks up its pixel.
  inside(path) {
    const { width, height } = this;
    const spare = Object.assign(document.createElement("canvas"), { width, height });
    const context = spare.getContext("2d", { willReadFrequently: true });
    context.fill(new Path2D(path));
    const { data } = context.getImageData(0, 0, width, height);
    return (i) => {
      const [x, y] = [Math.floor(this.xs[i]), Math.floor(this.ys[i])];
      return x >= 0 && x < width && data[4 * (y * width + x) + 3] > 127;
    };
  }
}

// Asks the kernel one thing at a time. While it is busy, only the latest question is kept.
function asker(model, event, onAnswer) {
  let [waiting, next] = [false, null];
  const ask = (question = {}) => {
    if (waiting) return void (next = question);
    [waiting, next] = [true, null];
    model.send({ event, ...question });
  };
  model.on("msg:custom", (answer) => {
    if (answer.event !== event) return;
    waiting = false;
    onAnswer?.(answer);
    if (next) ask(next);
  });
  return ask;
}

function render({ model, el }) {
  const frame = add(el, "div", "ink-map");
  const plot = new Plot(add(frame, "canvas", ""));
  const [marks, ring, lasso, tip, tools] = ["marks", "ring", "lasso", "tip", "tools"].map((name) =>
    add(frame, "div", `ink-map-${name}`),
  );
  const legend = add(el, "div", "ink-map-legend");
  lasso.innerHTML = "<svg><path/></svg>";
  tip.hidden = true;
  plot.canvas.tabIndex = 0;
  plot.canvas.setAttribute("aria-label", "Map of the samples. + and - zoom, and the arrows move.");
  let [drag, hovered, due, moving] = [null, null, false, false];

  const put = (element, i) => {
    Object.assign(element.style, { left: `${plot.xs[i]}px`, top: `${plot.ys[i]}px` });
  };
  const markChosen = () => {
    ring.hidden = model.get("chosen") === null || !plot.xs;
    if (!ring.hidden) put(ring, model.get("chosen"));
  };
  const askMarks = asker(model, "landmarks", ({ samples }) => {
    marks.replaceChildren();
    for (const { index, picture } of plot.xs ? samples : []) {
      const mark = Object.assign(add(marks, "span", ""), { innerHTML: picture, index });
      put(mark, index);
    }
  });
  const askTip = asker(model, "hover", ({ samples: [sample] }) => {
    if (sample?.index !== hovered) return;
    tip.innerHTML = sample.picture;
    add(tip, "div", "", sample.remark);
    const [x, y] = [plot.xs[hovered], plot.ys[hovered]];
    tip.style.left = `${x < plot.width / 2 ? x + 14 : x - 154}px`;
    tip.style.top = `${Math.max(Math.min(y - 50, plot.height - 150), 2)}px`;
    tip.hidden = false;
  });
  const hover = (index) => {
    if (index === hovered) return;
    hovered = index;
    if (index === null) tip.hidden = true;
    else askTip({ indices: [index] });
  };

  const draw = () => {
    due = false;
    // The points keep still under a lasso that is being drawn.
    if (!plot.canvas.clientWidth || drag?.path) return;
    plot.places = numbers(model.get("places"), Uint16Array);
    plot.groups = numbers(model.get("groups"), Uint8Array);
    const bits = numbers(model.get("selected"), Uint8Array);
    plot.selected = bits.length ? plot.groups.map((_, i) => (bits[i >> 3] >> (i & 7)) & 1) : null;
    plot.project();
    plot.paint(model.get("legend"));
    for (const mark of marks.children) put(mark, mark.index);
    markChosen();
    askMarks({ indices: plot.landmarks() });
    frame.ariaBusy = model.get("working");
    frame.dataset.zoom = plot.view.zoom.toFixed(2);
  };
  const redraw = () => due || (due = requestAnimationFrame(draw));
  const move = (...how) => {
    plot.move(...how);
    hover(null);
    redraw();
  };
  const select = (wanted) => {
    const bits = new Uint8Array(Math.ceil(plot.groups.length / 8));
    plot.groups.forEach((group, i) => {
      if (group !== FAINT && wanted(i)) bits[i >> 3] |= 1 << (i & 7);
    });
    const text = Array.from(bits, (byte) => String.fromCharCode(byte)).join("");
    model.send({ event: "select", bits: btoa(text) });
  };
  const list = () => {
    legend.replaceChildren();
    model.get("legend").slice(0, 12).forEach(({ name, count, rgb }, group) => {
      const entry = add(legend, "button", "", name);
      entry.title = `${name}: select these ${count.toLocaleString("en")}`;
      entry.style.setProperty("--colour", `rgb(${rgb})`);
      entry.onclick = () => select((i) => plot.groups[i] === group);
    });
    if (model.get("legend").length > 12) add(legend, "span", "", "and others");
  };

  const tool = (text, title, onclick) => {
    const button = Object.assign(add(tools, "button", "", text), { title, onclick });
    button.setAttribute("aria-label", title);
    return button;
  };
  tool("+", "Zoom in", () => move(1.6));
  tool("−", "Zoom out", () => move(1 / 1.6));
  tool("All", "Show the whole map", () => move(0));
  const mover = tool("Move", "Drag to move, as with Shift held", () => {
    mover.setAttribute("aria-pressed", (moving = !moving));
  });

  const place = (event) => {
    const box = plot.canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const on = (name, action) => plot.canvas.addEventListener(name, (e) => plot.xs && action(e));
  const outline = (path) => lasso.querySelector("path").setAttribute("d", path);
  on("pointerdown", (event) => {
    if (drag || event.button > 1) return;
    plot.canvas.setPointerCapture(event.pointerId);
    const [at, pans] = [place(event), moving || event.shiftKey || event.button === 1];
    drag = { pointer: event.pointerId, start: at, last: at, path: pans ? "" : `M${at}` };
  });
  on("pointermove", (event) => {
    const at = place(event);
    if (event.pointerId !== drag?.pointer) return hover(drag ? null : plot.nearest(at));
    hover(null);
    drag.far ||= Math.hypot(at[0] - drag.start[0], at[1] - drag.start[1]) > 5;
    if (drag.path) outline(`${(drag.path += `L${at}`)}Z`);
    else move(1, at, [at[0] - drag.last[0], at[1] - drag.last[1]]);
    drag.last = at;
  });
  const finish = (event) => {
    if (event.pointerId !== drag?.pointer) return;
    if (event.type === "pointerup" && !drag.far) {
      model.send({ event: "choose", index: plot.nearest(drag.start) });
    } else if (event.type === "pointerup" && drag.path) select(plot.inside(drag.path));
    drag = null;
    outline("");
    redraw();
  };
  on("pointerup", finish);
  on("pointercancel", finish);
  on("pointerleave", () => hover(null));
  on("wheel", (event) => {
    if (plot.view.zoom === 1 && event.deltaY >= 0) return; // The page may scroll past the map.
    event.preventDefault();
    move(Math.exp(-event.deltaY * (event.deltaMode ? 0.08 : 0.003)), place(event));
  });
  on("keydown", (event) => {
    const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
    const factor = { "+": 1.6, "=": 1.6, "-": 1 / 1.6 }[event.key];
    if (event.ctrlKey || event.metaKey || !(factor || step[event.key])) return;
    event.preventDefault();
    event.stopPropagation();
    move(factor ?? 1, undefined, step[event.key]);
  });

  for (const name of ["places", "groups", "selected", "legend", "working"]) {
    model.on(`change:${name}`, redraw);
  }
  model.on("change:legend", list);
  model.on("change:chosen", markChosen);
  list();
  const sized = new ResizeObserver(redraw);
  sized.observe(plot.canvas);
  // The page asks how the work stands, so that only the kernel's own thread touches the widgets.
  const poll = asker(model, "poll");
  const timer = setInterval(() => model.get("working") && plot.canvas.clientWidth && poll(), 500);
  return () => {
    sized.disconnect();
    clearInterval(timer);
    model.send({ event: "leave" });
  };
}

export default { render };
