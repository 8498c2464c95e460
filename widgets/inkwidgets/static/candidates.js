// The ranked answers, as buttons. Labels are set as text; only the engine's typesetting is markup.

function part(parent, name, text = "") {
  const span = parent.appendChild(document.createElement("span"));
  return Object.assign(span, { className: `ink-candidate-${name}`, textContent: text });
}

function render({ model, el }) {
  el.classList.add("ink-candidates");
  el.setAttribute("aria-live", "polite");

  const button = (row, { label, symbol, own, remark }, alike) => {
    const element = row.appendChild(document.createElement("button"));
    element.className = "ink-candidate";
    element.dataset.label = label;
    element.title = `Explain ${label}`;
    const sign = part(element, "symbol");
    sign.innerHTML = symbol;
    if (sign.textContent.length > 2) sign.style.fontSize = "12px"; // A word, not a sign.
    const words = part(element, "words");
    part(words, "label", label);
    if (alike) part(words, "own", own);
    if (remark) part(words, "remark", remark);
    element.addEventListener("click", (event) => {
      event.stopPropagation();
      model.send({ label });
    });
  };
  const shape = (best) => {
    const row = document.createElement("div");
    row.className = "ink-shape";
    const labels = part(row, "labels");
    for (const each of [best, ...best.alikes]) button(labels, each, each !== best);
    const total = part(row, "total");
    part(total, "share", best.share);
    const track = part(total, "track");
    part(track, "bar").style.width = `${100 * best.probability}%`;
    part(track, "rest").style.width = `${100 * (best.total - best.probability)}%`;
    row.addEventListener("click", () => model.send({ label: best.label }));
    return row;
  };
  const mark = () => {
    for (const element of el.querySelectorAll(".ink-candidate")) {
      element.setAttribute("aria-pressed", element.dataset.label === model.get("chosen"));
    }
  };
  const fill = () => {
    el.replaceChildren(...model.get("rows").map(shape));
    mark();
  };
  model.on("change:rows", fill);
  model.on("change:chosen", mark);
  fill();
}

export default { render };
