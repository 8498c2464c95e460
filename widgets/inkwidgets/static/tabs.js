// A row of questions, and under it the tabs that answer the open one. One group is one row.

function add(parent, tag, className, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  return Object.assign(element, { className, textContent: text });
}

function render({ model, el }) {
  const open = (title) => {
    model.set("value", title);
    model.save_changes();
  };
  const groups = model.get("groups");
  const questions = add(el, "div", "ink-questions");
  questions.hidden = groups.length < 2;
  const marks = groups.map(({ question, short, tabs }) => {
    let last = tabs[0].title;
    const heading = add(questions, "button", "ink-question");
    heading.setAttribute("aria-label", question);
    add(heading, "span", "ink-long", question);
    add(heading, "span", "ink-short", short);
    heading.addEventListener("click", () => open(last));
    const row = add(el, "div", "ink-tab-row");
    const buttons = tabs.map(({ title, about }) => {
      const button = add(row, "button", "ink-tab", title);
      Object.assign(button.dataset, { tab: title, question });
      button.setAttribute("aria-label", title);
      add(button, "small", "", about);
      button.addEventListener("click", () => open(title));
      return button;
    });
    return () => {
      const value = model.get("value");
      const inside = tabs.some(({ title }) => title === value);
      if (inside) last = value;
      heading.setAttribute("aria-pressed", inside);
      row.hidden = !inside || (groups.length > 1 && question === tabs[0].title);
      for (const button of buttons) {
        const standIn = model.get("stand_ins").includes(button.dataset.tab);
        button.setAttribute("aria-pressed", button.dataset.tab === value);
        button.setAttribute("aria-description", standIn ? "stand-in" : "");
        button.classList.toggle("ink-stand-in", standIn);
      }
    };
  });
  const mark = () => marks.forEach((each) => each());
  model.on("change:value", mark);
  model.on("change:stand_ins", mark);
  mark();
}

export default { render };
