// The layer over a canvas. It takes the pointer, which the canvas does badly, and draws what
// cannot wait for the kernel: the stroke under the pen (pen.js), and the hovered point (marks.js).

function render({ model, el }) {
  const [width, height] = model.get("size");
  Object.assign(el.style, { position: "relative", zIndex: 1 });
  const root = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img" }, el);
  Object.assign(root.style, { position: "absolute", inset: 0, width: "100%", height: "100%" });
  const place = placeIn(root, width);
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

export default { initialize: openParcels, render };
