"""The error explorer's matrix, list of pairs and gallery, as markup for a `Picker`."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np

from inkbench.evaluate.report import Report
from inkbench.pictures.thumbnail import ink_svg
from inkbench.pictures.typeset import typeset
from inkwidgets.parts.picker import Picker


def show_matrix(picker: Picker, report: Report, labels: Sequence[Any]) -> None:
    """A cell's value is (label, answer); the answer None stands for all that have no column."""
    _, counts = report.matrix(labels)
    totals = np.array([(report.labels == label).sum() for label in labels])
    table = np.column_stack([counts, totals - counts.sum(axis=1)])
    worst = max((counts - np.diag(np.diag(counts))).max(), 1)

    def cell(label: Any, answer: Any, count: int) -> str:
        if not count:
            return "<td></td>"
        words = f"{label} read as {'another symbol' if answer is None else answer}: {count}"
        names = {"data_label": label, "data_answer": "" if answer is None else answer}
        button = picker.button((label, answer), str(count), title=words, aria_label=words, **names)
        if answer is None or answer == label:
            return f'<td class="{"ink-other" if answer is None else "ink-diagonal"}">{button}</td>'
        shade = f"rgba(213,94,0,{0.1 + 0.55 * (count / worst) ** 0.5:.2f})"
        return f'<td class="ink-confusion" style="background:{shade}">{button}</td>'

    heads = "".join(f'<th title="{_text(x)}"><span>{_sign(x)}</span></th>' for x in labels)
    rows = "".join(
        f'<tr><th title="{_text(label)}"><span>{_command(label)} {_sign(label)}</span></th>'
        + "".join(cell(label, *pair) for pair in zip([*labels, None], row, strict=True))
        + "</tr>"
        for label, row in zip(labels, table.tolist(), strict=True)
    )
    picker.show(
        '<table class="ink-matrix"><thead><tr><th><small>label ↓ answer →</small></th>'
        f"{heads}<th><small>other</small></th></tr></thead><tbody>{rows}</tbody></table>"
    )


def show_pairs(picker: Picker, pairs: Sequence[Sequence[Any]]) -> None:
    """Rows of `Report.confusions`, each a button whose value is (label, answer)."""
    buttons = [
        picker.button(
            (label, answer),
            f"<span>{_sign(label)}</span>→<span>{_sign(answer)}</span>"
            f"<small>{share:.0%} of {_text(label)} as {_text(answer)}</small><b>{count:,}</b>",
            class_="ink-pair",
            title=f"{label} read as {answer}",
        )
        for label, answer, count, share in pairs
    ]
    picker.show("".join(buttons))


def show_gallery(picker: Picker, report: Report, rows: Sequence[int]) -> None:
    """Each sample is a button whose value is its row."""
    buttons = []
    for row in rows:
        label, guess, writer = report.labels[row], report.guesses[row], report.writers[row]
        words = f"Sample {report.indices[row]}: {label} read as {guess}"
        buttons.append(
            picker.button(
                row,
                f"{ink_svg(report.ink(row))}<span>{_sign(label)} → {_sign(guess)}</span>"
                f"<small>{report.confidences[row]:.0%} sure</small>",
                class_="ink-sample",
                title=words + ("" if writer is None else f", written by {writer}"),
                data_index=report.indices[row],
            )
        )
    picker.show(f'<div class="ink-gallery">{"".join(buttons)}</div>')


def _sign(label: Any) -> str:
    return typeset(str(label))


def _text(label: Any) -> str:
    return html.escape(str(label))


def _command(label: Any) -> str:
    """Many commands print alike, so a row also spells its own out."""
    return f"<small>{_text(str(label)[:18])}</small>" if str(label).startswith("\\") else ""
