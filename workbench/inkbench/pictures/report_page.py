"""A report as one HTML page, with no script and no link to any other file."""

import html
from collections.abc import Iterable

from inkbench.evaluate.comparison import Comparison
from inkbench.evaluate.report import Report
from inkbench.evaluate.table import Table
from inkbench.pictures.confusion import most_confused
from inkbench.pictures.thumbnail import ink_svg

_STYLE = """
:root { color-scheme: light dark; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 12px; border-bottom: 1px solid #8884; overflow-wrap: anywhere; }
summary { font-weight: 600; cursor: pointer; margin: 0.8em 0; }
figure { display: inline-block; width: 96px; margin: 4px; text-align: center; vertical-align: top; }
figure svg { border: 1px solid #8886; border-radius: 6px; }
figcaption { font-size: 12px; overflow-wrap: anywhere; }
.matrix { overflow-x: auto; }
.matrix th, .matrix td { padding: 3px; min-width: 22px; font-size: 12px; text-align: center;
  border: 1px solid #8883; overflow-wrap: normal; }
.matrix thead th { vertical-align: bottom; }
.matrix thead .long { writing-mode: vertical-rl; text-align: end; vertical-align: middle; }
"""
_SHOWN = 24


def report_page(report: Report, comparison: Comparison | None = None) -> str:
    title = html.escape(f"Evaluation of {report.name}")
    body = [f"<h1>{title}</h1>", report.summary()._repr_html_()]
    if comparison is not None:
        body += [
            comparison.summary()._repr_html_(),
            _gallery("Broken", report, comparison.broken),
            _gallery("Fixed", comparison.before, comparison.fixed),
            _folded(comparison.per_class()),
        ]
    unseen = Table("Labels never seen", ("label", "samples"), list(report.unseen.items()))
    body += [
        _matrix(report),
        _gallery("Confident mistakes", report, report.confident_mistakes()),
        _gallery("Labels that may be wrong", report, report.suspect_labels()),
        *map(_folded, [*report.tables()[1:], unseen]),
    ]
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{_STYLE}</style></head>\n<body>"
        + "\n".join(filter(None, body))
        + "</body></html>"
    )


def _folded(table: Table) -> str:
    if not table.rows:
        return ""
    inside = Table("", table.columns, table.rows, table.note)._repr_html_()
    return f"<details><summary>{table.title} ({len(table.rows):,})</summary>{inside}</details>"


def _matrix(report: Report) -> str:
    if report.right.all():
        return ""
    labels, counts = report.matrix(most_confused(report, 24))
    # Turned on its side, a bar would be a minus, so only long names are turned.
    names = [
        f'<th class="{"long" if len(name) > 1 else "short"}">{html.escape(name)}</th>'
        for name in map(str, labels)
    ]
    worst = report.confusions().rows[0][2]

    def cell(row: int, column: int) -> str:
        count = counts[row, column]
        shade = "#8883" if row == column else f"rgba(213,94,0,{0.7 * (count / worst) ** 0.5:.2f})"
        return f'<td style="background:{shade}">{count or ""}</td>'

    places = range(len(labels))
    rows = "".join(f"<tr>{names[r]}{''.join(cell(r, c) for c in places)}</tr>" for r in places)
    return (
        "<h2>The symbols most often confused</h2><p>A row is a label, and a column an answer.</p>"
        f'<div class="matrix"><table><thead><tr><td></td>{"".join(names)}</tr></thead>'
        f"<tbody>{rows}</tbody></table></div>"
    )


def _gallery(title: str, report: Report, rows: Iterable[int]) -> str:
    chosen = list(rows)
    figures = [
        f"<figure>{ink_svg(report.ink(row), 84)}<figcaption>"
        + html.escape(f"{report.labels[row]} read as {report.guesses[row]}")
        + f"<br>{report.confidences[row]:.0%}, no. {report.indices[row]}</figcaption></figure>"
        for row in chosen[:_SHOWN]
    ]
    heading = f"<h2>{title} ({len(figures)} of {len(chosen):,})</h2>"
    return heading + "".join(figures) if figures else ""
