// An exported page: its chapters, its steps, and the hover of marks.js with no kernel behind it.

const { blocks, chapters, start } = JSON.parse(document.querySelector("#content").textContent);
const [main, menu, steps] = ["main", "#chapters", "#steps"].map((s) => document.querySelector(s));
const slider = steps.querySelector("input");
let chapter, playing;
let stops = [];

function link(picture) {
  const state = { ...JSON.parse(picture.dataset.hover), group: "page", marked: null };
  const model = { get: (name) => state[name], set() {}, save_changes() {}, send() {}, on() {} };
  return linkPoints(model, picture, placeIn(picture, picture.viewBox.baseVal.width));
}

function show(at) {
  chapter.at = Math.max(0, Math.min(at, chapter.frames.length - 1));
  slider.value = chapter.at;
  steps.querySelector("output").textContent = chapter.steps?.[chapter.at] ?? "";
  stops.forEach((stop) => stop());
  main.innerHTML = chapter.frames[chapter.at].map((block) => blocks[block]).join("");
  stops = [...main.querySelectorAll("[data-hover]")].map(link);
  for (const button of main.querySelectorAll("button")) {
    const index = chapters.findIndex(({ title }) => title === button.dataset.opens);
    button.disabled = index < 0;
    button.onclick = () => open(index);
  }
}

function open(index) {
  play(false);
  chapter = chapters[index];
  [...menu.children].forEach((tab, k) => tab.setAttribute("aria-pressed", k === index));
  steps.hidden = !chapter.steps;
  steps.querySelector("span").textContent = chapter.name ?? "";
  slider.max = chapter.frames.length - 1;
  show(chapter.at);
}

function play(on) {
  const atEnd = () => chapter.at === chapter.frames.length - 1;
  clearInterval(playing);
  playing = on && setInterval(() => (atEnd() ? play(false) : show(chapter.at + 1)), 700);
  document.querySelector("#play").textContent = on ? "Pause" : "Play";
  if (on && atEnd()) show(0);
}

for (const [index, { title }] of chapters.length > 1 ? chapters.entries() : []) {
  const tab = menu.appendChild(document.createElement("button"));
  tab.textContent = title;
  tab.onclick = () => open(index);
}
document.querySelector("#back").onclick = () => show(chapter.at - 1);
document.querySelector("#next").onclick = () => show(chapter.at + 1);
document.querySelector("#play").onclick = () => play(!playing);
slider.oninput = () => show(slider.valueAsNumber);
addEventListener("keydown", ({ key, target }) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (by && target !== slider) show(chapter.at + by);
});
// A page that embeds this one can give its frame the right height.
new ResizeObserver(() => {
  parent.postMessage({ inkbenchHeight: document.documentElement.offsetHeight }, "*");
}).observe(document.documentElement);
open(start);
