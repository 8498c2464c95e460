"""The Symbols view: which symbols a model knows."""

import html
from typing import Any

import ipywidgets as w

from inkbench import symbols
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.typeset import typeset
from inkwidgets.parts.view import View

_PAGE, _COLUMNS = 120, 12
_GRID = "display:grid;grid-template-columns:repeat(auto-fill,minmax({}px,1fr));gap:4px"
_CELL = (
    "text-align:center;padding:5px 2px;line-height:1.3;overflow-wrap:anywhere;"
    "border:1px solid rgba(128,128,128,.35);border-radius:6px"
)


class SymbolsView(View):
    """Every symbol that the model can answer with, to page through or to search.

    Lesson: 13-combining-and-rejecting.

    Attributes
    ----------
    shown
        The labels on the present page.
    """

    title = "Symbols"
    needs_ink = False

    def __init__(self, *args: Any, pad: bool | None = False, **options: Any) -> None:
        super().__init__(*args, pad=pad, **options)

    def build(self) -> list[Any]:
        box = w.Text(description="Find", placeholder="a name, a sign or a package")
        box.style.description_width = "initial"
        self.search = self.controls.watch(box)
        self.page = self.controls.menu("Page", [1])
        self.shown: list[str] = []
        return [self.search, self.page]

    def build_below(self) -> list[Any]:
        self.table = w.HTML(layout={"width": "100%"})
        self.board.layout.display = "none"  # The scene is only for saved notebooks and figures.
        return [self.table]

    def scenes(self) -> list[Scene]:
        known, wanted = list(map(str, self.model.classes_.tolist())), self.search.value.strip()
        found = [label for label in known if wanted.lower() in _searched(label)]
        pages = range(1, max(-(-len(found) // _PAGE), 1) + 1)
        self.controls.update(self.page, options=pages)
        self.page.layout.display = None if len(pages) > 1 else "none"
        self.shown = found[(self.page.value - 1) * _PAGE :][:_PAGE]

        note = f"This model knows {len(known):,} symbols, and can answer with no other."
        if wanted:
            note += f" Matching “{wanted}”: {len(found) or 'none'}."
        self.note.text = note + (" You can teach it more." if not wanted or not found else "")
        grid = _GRID.format(76 if max(map(len, self.shown), default=0) < 12 else 104)
        self.table.value = (
            f'<div role="list" style="{grid}">{"".join(map(_cell, self.shown))}</div>'
        )
        return [_sheet(self.shown)]


def _searched(label: str) -> str:
    return f"{label} {to_unicode(label)} {symbols.package(label) or ''}".lower()


def _cell(label: str) -> str:
    package = html.escape(symbols.package(label) or "")
    return (
        f'<div class="ink-known" role="listitem" style="{_CELL}">'
        f'<div style="font-size:22px">{typeset(label)}</div>'
        f'<div style="font-size:11px">{html.escape(label)}</div>'
        f'<div style="font-size:10px;font-style:italic;opacity:.75">{package}</div></div>'
    )


def _sheet(labels: list[str]) -> Scene:
    rows = max(-(-len(labels) // _COLUMNS), 1)
    bounds = (-0.5, -0.5, _COLUMNS - 0.5, rows - 0.5)
    scene = Scene("Known symbols", size=(720, 28 * rows + 36), equal=False, bounds=bounds)
    for index, name in enumerate(map(to_unicode, labels)):
        scene.text(divmod(index, _COLUMNS)[::-1], name[:10], size=15 if len(name) < 5 else 9)
    return scene
