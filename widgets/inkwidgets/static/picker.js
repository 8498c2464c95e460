// Markup made by Python, whose buttons report their data-key. A data-copy button copies the <pre>.

async function copy(button, source) {
  getSelection().selectAllChildren(source);
  try {
    await navigator.clipboard.writeText(source.textContent);
    button.textContent = "Copied";
  } catch {
    // A page served over plain HTTP to another computer has no clipboard object.
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected: press Ctrl+C";
  }
}

function render({ model, el }) {
  el.classList.add("ink-picker", "tex2jax_ignore", "mathjax_ignore");
  const mark = () => {
    for (const button of el.querySelectorAll("[data-key]")) {
      button.setAttribute("aria-pressed", button.dataset.key === model.get("chosen"));
    }
  };
  const fill = () => {
    el.innerHTML = model.get("markup");
    mark();
  };
  el.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (button?.dataset.key !== undefined) model.send({ key: button.dataset.key });
    if (button?.dataset.copy !== undefined) copy(button, el.querySelector("pre"));
  });
  model.on("change:markup", fill);
  model.on("change:chosen", mark);
  fill();
}

export default { render };
