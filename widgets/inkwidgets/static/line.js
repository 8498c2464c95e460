// A line's symbols as buttons, and its LaTeX to copy. Only the engine's typesetting is markup.

const STYLE = `
.ink-line, .ink-line-symbols { display: flex; flex-flow: row wrap; gap: 6px 2px; align-items: center; }
.ink-line-symbols { flex: 1 0 100%; min-height: 44px; }
.ink-line button { font: inherit; color: inherit; background: none; border-radius: 4px; cursor: pointer; }
.ink-line button:hover, .ink-line button[aria-pressed="true"] { background: var(--ink-tint); }
.ink-line .ink-line-symbol {
  font-size: 27px; line-height: 1; min-width: 32px; max-width: 160px; height: 44px; padding: 0 5px;
  overflow: hidden; white-space: nowrap; border: 0; border-bottom: 3px solid transparent;
}
.ink-line .ink-line-symbol[aria-pressed="true"] { border-bottom-color: var(--ink-brand); }
.ink-line-latex, .ink-line-copy { box-sizing: border-box; height: 30px; border: 1px solid var(--ink-rule); }
.ink-line-latex {
  flex: 1; min-width: 0; padding: 0 8px; color: inherit; background: none; border-radius: 4px;
  font: 14px var(--jp-code-font-family, monospace);
}
.ink-line-copy { width: 110px; margin-left: 6px; }`;

function render({ model, el }) {
  el.classList.add("ink-line");
  const add = (tag, name, properties) =>
    el.appendChild(Object.assign(document.createElement(tag), { className: name }, properties));
  add("style", "", { textContent: STYLE });
  const symbols = add("div", "ink-line-symbols");
  const latex = add("input", "ink-line-latex", { readOnly: true, ariaLabel: "The line as LaTeX" });
  const copy = add("button", "ink-line-copy", { ariaLive: "polite" });

  copy.addEventListener("click", async () => {
    latex.select();
    try {
      await navigator.clipboard.writeText(latex.value);
      copy.textContent = "Copied";
    } catch {
      // A page that is not served securely has no clipboard; the text is selected all the same.
      copy.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
    }
  });
  const button = ({ label, symbol }, index) => {
    const element = document.createElement("button");
    element.className = "ink-line-symbol";
    element.dataset.label = label;
    element.title = element.ariaLabel = `Look at or correct ${label}`;
    element.innerHTML = symbol;
    element.addEventListener("click", () => model.send({ index }));
    return element;
  };
  const mark = () => {
    [...symbols.children].forEach((element, index) => {
      element.setAttribute("aria-pressed", index === model.get("selected"));
    });
  };
  const fill = () => {
    symbols.replaceChildren(...model.get("symbols").map(button));
    latex.value = model.get("latex");
    copy.textContent = "Copy LaTeX";
    copy.disabled = !latex.value;
    mark();
  };
  model.on("change:symbols", fill);
  model.on("change:latex", fill);
  model.on("change:selected", mark);
  fill();
}

export default { render };
