"""The time that context adds, and the line pad's work in Python after a stroke."""

from itertools import cycle

from measuring import crohme, seconds, table

import inkbench as ib
from inkbench.formula import practice_line, predict_in_context, read_line
from inkwidgets import LinePad

model, data = ib.load("math"), crohme("test2014")
own, line = model.predict_proba(data.inks), practice_line(r"2\times3+x=10")
pad, inks = LinePad(line, model), cycle([line.strokes[:-1], line.strokes])

row = table("Work", "Measured")
spent = seconds(lambda: predict_in_context(model, data, own), 1)
row(f"Context for {len(data):,} recognised symbols", f"{spent:.1f} s")
row("`read_line` on 8 symbols", f"{1000 * seconds(lambda: read_line(model, line)):.0f} ms")
spent = seconds(lambda: setattr(pad, "ink", next(inks)))
row("The line pad on the same, with its pictures", f"{1000 * spent:.0f} ms")
