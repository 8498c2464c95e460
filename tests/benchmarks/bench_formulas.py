"""The time to read a formula, how it grows, and from pen up to the typeset answer in a browser."""

import tempfile
from pathlib import Path

import numpy as np
from measuring import crohme, seconds, table

from inkbench.formula import formulas_of, practice_formula, read_formula
from support.browser import chromium
from support.lab import Notebook, lab_server

WATCH = """() => {
    new MutationObserver(() => window.answered = performance.now())
        .observe(document.querySelector(".ink-formula"), {childList: true});
    addEventListener("pointerup", () => window.lifted = performance.now(), true);
}"""


def milliseconds(ink, repeats=1):
    return 1000 * seconds(lambda: read_formula(ink), repeats)


row = table("Work", "Measured")
real = [formula.ink for formula in formulas_of(crohme("test2014")) if len(formula.symbols) == 15]
median = np.median([milliseconds(ink) for ink in real])
row(f"`read_formula` on 15 symbols, median of {len(real)} from CROHME 2014", f"{median:.0f} ms")
term = r"\frac{a^2 + 3}{b} - 4 +"
for name, latex in (
    *(("one line", term * terms) for terms in (6, 12, 24, 48)),
    ("a page", r"\\".join([term * 2] * 24)),
):
    ink = practice_formula(latex)
    row(f"{len(ink.strokes)} generated strokes in {name}", f"{milliseconds(ink):,.0f} ms")

with (
    tempfile.TemporaryDirectory() as home,
    lab_server(Path(home)) as server,
    chromium() as browser,
):
    notebook = Notebook(browser, server)
    notebook.run("from inkwidgets import FormulaPad\nFormulaPad()")
    notebook.expect_painted()
    notebook.page.evaluate(WATCH)
    times = []
    for stroke in practice_formula(r"y = \frac{a^2 + 3b}{\sqrt{7x}} - 4n").strokes:
        notebook.draw([[*stroke[::3], stroke[-1]]], fit=False)
        notebook.page.wait_for_timeout(500)  # Asking the page sooner would compete with it.
        notebook.page.wait_for_function("window.answered > window.lifted")
        times.append(notebook.page.evaluate("answered - lifted"))
    typical, slowest = np.median(times), max(times)
    row(
        "Pen up to the typeset answer, up to 15 symbols", f"{typical:.0f} ms; at most {slowest:.0f}"
    )
    notebook.close()
