// Typesets the formulas, and gives each live figure the height that it asks for.

addEventListener("load", () => {
  for (const formula of document.querySelectorAll(".math")) {
    const options = { output: "mathml", throwOnError: false, displayMode: formula.matches("div") };
    katex.render(formula.textContent.trim().slice(2, -2), formula, options);
  }
});

addEventListener("message", ({ source, data }) => {
  for (const frame of document.querySelectorAll("iframe")) {
    if (frame.contentWindow === source && data.inkbenchHeight) frame.height = data.inkbenchHeight;
  }
});
