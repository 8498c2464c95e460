// A formula's typeset answer, its LaTeX and MathML to copy, and the next best readings.
// Only the engine's typesetting is markup.

const STYLE = `
.ink-answer, .ink-answer-others { display: flex; flex-flow: row wrap; gap: 6px; align-items: center; }
.ink-formula { flex: 1 0 100%; min-height: 84px; display: flex; align-items: center; font-size: 32px; }
.ink-formula [data-index] { cursor: pointer; }
.ink-formula rect { pointer-events: all; }
.ink-formula [data-index]:hover, .ink-formula .ink-chosen { color: var(--ink-brand); fill: var(--ink-brand); }
.ink-answer button, .ink-answer input {
  box-sizing: border-box; min-height: 30px; padding: 0 10px; font: inherit; color: inherit;
  background: none; border: 1px solid var(--ink-rule); border-radius: 4px;
}
.ink-answer button { cursor: pointer; }
.ink-answer button:hover { background: var(--ink-tint); }
.ink-answer .ink-answer-latex { flex: 1; min-width: 0; font: 14px/1.5 var(--jp-code-font-family, monospace); }
.ink-answer-copy { width: 118px; }
.ink-answer-others { flex: 1 0 100%; min-height: 46px; color: var(--ink-muted); font-size: 12px; }
.ink-answer .ink-answer-other { max-width: 200px; padding: 3px 8px; font-size: 16px; color: var(--ink-text); }
.ink-answer-other svg { display: block; }`;

function render({ model, el }) {
  el.classList.add("ink-answer");
  const make = (tag, name, properties) =>
    Object.assign(document.createElement(tag), { className: name }, properties);
  const add = (...what) => el.appendChild(make(...what));
  add("style", "", { textContent: STYLE });
  const formula = add("div", "ink-formula");
  const latex = add("input", "ink-answer-latex", { readOnly: true, ariaLabel: "The formula as LaTeX" });
  const copiers = ["LaTeX", "MathML"].map((name) => {
    const button = add("button", "ink-answer-copy", { ariaLive: "polite", name });
    button.addEventListener("click", async () => {
      const text = model.get("answer")[name.toLowerCase()];
      try {
        await navigator.clipboard.writeText(text);
        button.textContent = "Copied";
      } catch {
        // A page that is not served securely has no clipboard; the text is selected all the same.
        latex.value = text;
        latex.select();
        const copied = document.execCommand("copy");
        button.textContent = copied ? "Copied" : "Press Ctrl+C";
        if (copied) latex.value = model.get("answer").latex;
      }
    });
    return button;
  });
  const others = add("div", "ink-answer-others");
  formula.addEventListener("click", ({ target }) => {
    const index = target.closest("[data-index]")?.dataset.index;
    if (index !== undefined) model.send({ symbol: Number(index) });
  });

  const offer = (other, reading) => {
    const title = `Take ${other.latex}`;
    const button = make("button", "ink-answer-other", { innerHTML: other.svg, title, ariaLabel: title });
    button.addEventListener("click", () => model.send({ reading }));
    return button;
  };
  const mark = () => {
    for (const symbol of formula.querySelectorAll("[data-index]")) {
      symbol.classList.toggle("ink-chosen", Number(symbol.dataset.index) === model.get("selected"));
    }
  };
  const fill = () => {
    const answer = model.get("answer");
    formula.innerHTML = answer.svg;
    latex.value = formula.dataset.latex = answer.latex;
    for (const button of copiers) {
      button.textContent = `Copy ${button.name}`;
      button.disabled = !answer.latex;
    }
    others.replaceChildren(answer.others.length ? "Or:" : "", ...answer.others.map(offer));
    mark();
  };
  model.on("change:answer", fill);
  model.on("change:selected", mark);
  fill();
}

export default { render };
