"""A table of results that reads well in a terminal, a notebook and a page."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


class Rate(float):
    """A share from 0 to 1, shown as a percentage."""

    def __str__(self) -> str:
        return f"{100 * self:.2f} %"


class Change(float):
    """A difference of two shares, shown in percentage points."""

    def __str__(self) -> str:
        return f"{100 * self:+.2f}"


@dataclass(frozen=True, repr=False)
class Table:
    """Rows under named columns. ``print`` it, or leave it last in a notebook's cell."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]
    note: str = ""

    def head(self, count: int = 10) -> "Table":
        """The first ``count`` rows."""
        rest = len(self.rows) - count
        note = f"{self.note} {rest:,} more not shown.".strip() if rest > 0 else self.note
        return Table(self.title, self.columns, self.rows[:count], note)

    def records(self) -> list[dict[str, Any]]:
        """A dict for each row, ready for JSON or ``pandas.DataFrame``."""
        rows = ([None if _missing(value) else value for value in row] for row in self.rows)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]

    def __repr__(self) -> str:
        lines = [list(map(_cell, row)) for row in [self.columns, *self.rows]]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        pads = [str.rjust if numeric else str.ljust for numeric in self._numeric()]
        body = [
            "  ".join(pad(cell, n) for pad, cell, n in zip(pads, line, widths, strict=True))
            for line in lines
        ]
        body.insert(1, "  ".join("-" * width for width in widths))
        whole = [printable(self.title), *body, printable(self.note)]
        return "\n".join(line.rstrip() for line in whole if line)

    def _repr_html_(self) -> str:
        sides = ["right" if numeric else "left" for numeric in self._numeric()]

        def row(tag: str, values: Sequence[Any]) -> str:
            cells = (
                f'<{tag} style="text-align:{side}">{html.escape(_cell(value))}</{tag}>'
                for side, value in zip(sides, values, strict=True)
            )
            return f"<tr>{''.join(cells)}</tr>"

        # The classes keep a notebook from typesetting a label that holds dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<p><b>{html.escape(self.title)}</b></p>"
            f'<table style="margin-left:0"><thead>{row("th", self.columns)}</thead>'
            f"<tbody>{''.join(row('td', values) for values in self.rows)}</tbody></table>"
            f"<p>{html.escape(self.note)}</p></div>"
        )

    def _numeric(self) -> list[bool]:
        return [
            any(isinstance(row[column], int | float) for row in self.rows)
            for column in range(len(self.columns))
        ]


def printable(text: str) -> str:
    """The text with control characters spelled out, so that a label cannot steer a terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _cell(value: Any) -> str:
    if _missing(value):
        return "-"
    if type(value) is float:
        return f"{value:.3g}"
    return f"{value:,}" if type(value) is int else printable(str(value))
