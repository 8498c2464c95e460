"""The Symbols view: which symbols a model knows."""

import html
from typing import Any

import ipywidgets as w

from inkbench import symbols
from inkbench.alphabet import look_alikes, shape_of
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.typeset import typeset
from inkbench.pictures.words import quoted
from inkwidgets.parts.choices import listing_order
from inkwidgets.parts.picker import Picker
from inkwidgets.parts.view import View

_PAGE, _COLUMNS = 80, 12


class SymbolsView(View):
    """Every symbol that the model can answer with, to page through or to search.

    Lesson: 13-combining-and-rejecting.

    Attributes
    ----------
    shown
        The labels on the present page.
    """

    title = "Symbols"
    hint = "Look-alikes share a frame. Click a symbol, and every tab explains it."
    needs_ink = False
    _paints = False

    def __init__(self, *args: Any, pad: bool | None = False, **options: Any) -> None:
        super().__init__(*args, pad=pad, **options)

    def build(self) -> list[Any]:
        box = w.Text(description="Find", placeholder="a name, a sign or a package")
        box.style.description_width = "initial"
        self.search = self.controls.watch(box)
        self.page = self.controls.menu("Page", [1])
        self.shown: list[str] = []
        self._labels: Any = None
        self._shapes: list[list[Any]] = []
        self._followed: Any = None
        return [self.search, self.page]

    def build_below(self) -> list[Any]:
        self.table = Picker(lambda label: setattr(self.state, "label", label))
        return [self.table]

    def scenes(self) -> list[Scene]:
        known, wanted = self.state.shape_model.classes_, self.search.value.strip()
        if known is not self._labels:
            self._labels, self._shapes, self.shown = known, _by_shape(known.tolist()), []
        found = [s for s in self._shapes if not wanted or wanted.lower() in _searched(s)]
        pages = [found[start : start + _PAGE] for start in range(0, len(found), _PAGE)] or [[]]
        self.controls.update(self.page, options=range(1, len(pages) + 1))
        self.page.layout.display = None if len(pages) > 1 else "none"

        label = self.state.highlighted
        holding = [n for n, page in enumerate(pages, 1) if any(label in shape for shape in page)]
        if label != self._followed and holding:
            self.controls.update(self.page, value=holding[0])
        self._followed, shapes = label, pages[self.page.value - 1]
        shown = [str(name) for shape in shapes for name in shape]
        if shown != self.shown or not shown:
            frames = (f"<span>{''.join(map(self._cell, shape))}</span>" for shape in shapes)
            self.table.show(f'<div class="ink-shapes">{"".join(frames)}</div>')
        self.shown = shown
        self.table.mark(label)
        self.note.text = self._notice(label, wanted, sum(map(len, found)))
        return [_sheet(self.shown)]

    def _notice(self, label: Any, wanted: str, matching: int) -> str:
        known = self._labels.tolist()
        words = f"This model knows {len(known):,} symbols"
        words += f" in {len(self._shapes):,} shapes." if len(self._shapes) < len(known) else "."
        if wanted:
            return f"{words} Matching “{wanted}”: {matching or 'none. You can teach it more'}."
        alikes = [
            quoted(other) for other in look_alikes(label) if other != label and other in known
        ]
        if alikes:
            return f"{words} {quoted(label)} has look-alikes: {', '.join(alikes)}."
        return f"{words} It can answer with no other until you teach it."

    def _cell(self, label: Any) -> str:
        name, package = html.escape(str(label)), html.escape(symbols.package(str(label)) or "")
        content = f"<big>{typeset(str(label))}</big><small>{name}</small><i>{package}</i>"
        return self.table.button(label, content, class_="ink-known")


def _by_shape(labels: list[Any]) -> list[list[Any]]:
    shapes: dict[Any, list[Any]] = {}
    for label in sorted(labels, key=lambda label: listing_order(str(label))):
        shapes.setdefault(shape_of(label), []).append(label)
    return list(shapes.values())


def _searched(shape: list[Any]) -> str:
    names = map(str, shape)
    return " ".join(f"{n} {to_unicode(n)} {symbols.package(n) or ''}" for n in names).lower()


def _sheet(labels: list[str]) -> Scene:
    rows = max(-(-len(labels) // _COLUMNS), 1)
    bounds = (-0.5, -0.5, _COLUMNS - 0.5, rows - 0.5)
    scene = Scene("Known symbols", size=(720, 28 * rows + 36), equal=False, bounds=bounds)
    for index, name in enumerate(map(to_unicode, labels)):
        scene.text(divmod(index, _COLUMNS)[::-1], name[:10], size=15 if len(name) < 5 else 9)
    return scene
