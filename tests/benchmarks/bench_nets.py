"""How long it takes to teach ``math`` ten symbols, with three generated drawings of each."""

from measuring import seconds, table

import inkbench as ib

model, lesson = ib.load("math"), ib.practice_ink(list("0123456789"), each=3)
names = [f"new {label}" for label in lesson.labels]
taken = seconds(lambda: model.copy().teach(lesson.inks, names))
table("Work", "Measured")("Teaching `math` 30 drawings", f"{1000 * taken:.0f} ms")
