"""How long the debugging views keep Python busy."""

from itertools import cycle

from measuring import crohme, seconds, table

import inkbench as ib
from inkbench.evaluate import evaluate
from inkwidgets import CaseView, ErrorExplorer, State, TeachView, WhatIfView, WhyView

data, model = crohme("test2013"), ib.load("math")
inks = cycle(data.filter(labels=r"\pi").inks)
row = table("Work", "Measured")

for kind in (WhyView, WhatIfView, TeachView, CaseView):
    view = kind(state=State(next(inks), model), pad=True)
    taken = seconds(lambda view=view: view.state.open(next(inks)))
    assert not view.error, view.error
    row(f"{kind.title}: new ink, with the candidates", f"{1000 * taken:.0f} ms")

report, state = evaluate(model, data), State(data=data)
explorer = ErrorExplorer(report, state=state)
pairs = cycle(report.confusions().rows)
for name, work in {
    f"open a report on {len(data):,} samples": lambda: ErrorExplorer(report, state=state),
    "list a cell's samples": lambda: explorer.select(*next(pairs)[:2]),
}.items():
    row(f"Error explorer: {name}", f"{1000 * seconds(work):.0f} ms")
