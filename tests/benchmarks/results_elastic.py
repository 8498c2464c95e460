"""The accuracy of elastic matching on CROHME 2014. It takes about two minutes."""

from measuring import crohme, table

import inkbench as ib
from inkbench.evaluate import evaluate

train, test = crohme("train"), crohme("test2014")
models = {
    "`math/elastic`": ib.load("math/elastic"),
    "`elastic`": ib.make("elastic").fit(train.inks, train.labels),
}
row = table("Model", "Templates", "Top-1", "Top-3", "Top-5", "Class mean", "Most confused")
for name, model in models.items():
    report = evaluate(model, test)
    rates = (report.top(1), report.top(3), report.top(5), report.class_mean)
    confused = ", ".join(f"{a} as {b} ({n})" for a, b, n, _ in report.confusions().rows[:6])
    row(name, f"{len(model.template_classes_):,}", *(f"{100 * r:.1f}" for r in rates), confused)
