// The ranked answers, as buttons. Labels are set as text; only the engine's typesetting is markup.

function render({ model, el }) {
  el.classList.add("ink-candidates");
  el.setAttribute("aria-live", "polite");

  const part = (parent, name) => {
    const span = parent.appendChild(document.createElement("span"));
    span.className = `ink-candidate-${name}`;
    return span;
  };
  const button = ({ label, symbol, probability, share, remark }) => {
    const element = document.createElement("button");
    element.className = "ink-candidate";
    element.dataset.label = label;
    element.title = `Explain ${label}`;
    const sign = part(element, "symbol");
    sign.innerHTML = symbol;
    if (sign.textContent.length > 2) sign.style.fontSize = "12px"; // A word, not a sign.
    const name = part(element, "label");
    name.textContent = label;
    if (remark) part(name, "remark").textContent = remark;
    part(part(element, "track"), "bar").style.width = `${100 * probability}%`;
    part(element, "share").textContent = share;
    element.addEventListener("click", () => model.send({ label }));
    return element;
  };
  const mark = () => {
    for (const element of el.children) {
      element.setAttribute("aria-pressed", element.dataset.label === model.get("chosen"));
    }
  };
  const fill = () => {
    el.replaceChildren(...model.get("rows").map(button));
    mark();
  };
  model.on("change:rows", fill);
  model.on("change:chosen", mark);
  fill();
}

export default { render };
