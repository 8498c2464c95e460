// A page of samples, as buttons. Labels are set as text; only the engine's drawing is markup.

function render({ model, el }) {
  el.classList.add("ink-gallery");

  const button = ({ index, picture, label, remark, excluded }) => {
    const element = document.createElement("button");
    element.className = "ink-sample";
    element.dataset.index = index;
    element.dataset.excluded = excluded;
    element.title = remark;
    element.setAttribute("aria-label", remark);
    element.innerHTML = picture;
    element.appendChild(document.createElement("span")).textContent = label;
    element.addEventListener("click", ({ shiftKey }) => model.send({ index, drop: shiftKey }));
    return element;
  };
  const mark = () => {
    for (const element of el.children) {
      element.setAttribute("aria-pressed", Number(element.dataset.index) === model.get("chosen"));
    }
  };
  const fill = () => {
    el.replaceChildren(...model.get("samples").map(button));
    mark();
  };
  model.on("change:samples", fill);
  model.on("change:chosen", mark);
  fill();
}

export default { render };
