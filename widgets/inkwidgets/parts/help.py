"""Help in place: the terms and colours that are on show, from static/glossary.toml."""

import html
import re
import tomllib
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

import ipywidgets as w
import numpy as np

from inkbench.pictures.drawing.colors import THEMES, Shade, rgb
from inkbench.pictures.drawing.items import Cells, Text
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts import lessons
from inkwidgets.parts.assets import asset
from inkwidgets.parts.base import Words

_COLOURS = {
    "ink": "Your ink is in the colour of the text. A number starts a stroke, an arrow ends it, and "
    "dashes are the pen in the air.",
    "model": "Blue is what the model learned or computed. In a table, fuller is more.",
    "accent": "Orange is the thing to look at, such as the best path, or the second symbol.",
    "good": "Green speaks for the symbol, or was added.",
    "bad": "Red speaks against the symbol, or was removed.",
    "numbered": "Mixed colours only tell numbered things apart. One number has one colour.",
}


class Term(NamedTuple):
    name: str
    meaning: str
    lesson: int


class Note(Words):
    """A paragraph whose terms show their meaning on a hover, a tap or the Tab key."""

    def __init__(self, kind: str) -> None:
        super().__init__(kind=kind)
        self._text = ""

    @property
    def text(self) -> str:
        return self._text

    @text.setter
    def text(self, text: str) -> None:
        self._text, self.value = text, marked(text)


class Help(w.HTML):
    """A view's help. It is written only while it is open, so that it costs a redraw nothing."""

    def __init__(self, view: Any) -> None:
        super().__init__()
        self.add_class("ink-help")
        self._view = view
        self.button = w.ToggleButton(description="Help", tooltip="The words and colours here")
        self.button.observe(lambda _: self.update(), "value")
        lesson = re.search(r"Lesson:\s+(\d+)-", type(view).__doc__ or "")
        link = lessons.link(int(lesson[1]), titled=True) if lesson else ""
        self.footer = Words(kind="caption")
        self.footer.add_class("ink-live")
        self.footer.value = f"{html.escape(view.hint)} {link}".strip()

    def update(self) -> None:
        self.value = self._markup() if self.button.value else ""

    def _markup(self) -> str:
        view, controls = self._view, list(_visible(self._view._above))
        words = [view.title, view.note.text, view._vote.text, view.hint]
        words += [f"{getattr(c, 'description', '')} {getattr(c, 'label', '')}" for c in controls]
        words += [text for scene in view.board.scenes for text in _words(scene)]
        terms = terms_in(" | ".join([*words, "Explain", "Only", "look-alike", "baseline"]))
        entries = [
            f"<b>{t.name}</b> {html.escape(t.meaning)} {lessons.link(t.lesson)}" for t in terms
        ]
        buttons = [c for c in controls if isinstance(c, w.Button) and c.tooltip != c.description]
        pressed = [
            f"<b>{html.escape(b.description)}</b> {html.escape(b.tooltip or '')}." for b in buttons
        ]
        used = {role for scene in view.board.scenes for role in _roles(scene)}
        colours = [f"{_swatch(role)} {text}" for role, text in _COLOURS.items() if role in used]
        return "".join(f"<p>{entry}</p>" for entry in [*colours, *pressed, *entries])


def terms_in(text: str) -> list[Term]:
    """The glossary's terms, in the order in which the text first has them."""
    return list(dict.fromkeys(_term(found) for found in _pattern().finditer(text)))


def marked(text: str) -> str:
    """The text as markup, with each term marked where it first stands."""
    pieces, seen, end = [], set(), 0
    for found in _pattern().finditer(text):
        if (term := _term(found)) not in seen:
            seen.add(term)
            meaning = html.escape(f"{term.name}: {term.meaning} (Lesson {term.lesson})")
            pieces += [
                html.escape(text[end : found.start()]),
                f'<span class="ink-term" tabindex="0" data-help="{meaning}">',
                f"{html.escape(found[0])}</span>",
            ]
            end = found.end()
    return "".join([*pieces, html.escape(text[end:])])


@cache
def _glossary() -> dict[str, Term]:
    """Each term under every one of its spellings."""
    terms: dict[str, Any] = {}
    for lesson, entries in tomllib.loads(asset("glossary.toml")).items():
        for spellings, meaning in entries.items():
            names = spellings.split(", ")
            terms |= dict.fromkeys(names, Term(names[0], meaning, int(lesson.split("-")[1])))
    return terms


@cache
def _pattern() -> re.Pattern[str]:
    # A spelling with a capital is a control's name, and matches only so.
    spellings = [
        f"(?i:{re.escape(name)})" if name.islower() else re.escape(name)
        for name in sorted(_glossary(), key=len, reverse=True)
    ]
    return re.compile(rf"(?<![\w\\“/])({'|'.join(spellings)})(?:e?s)?(?![\w”])")


def _term(found: re.Match[str]) -> Term:
    return _glossary().get(found[1]) or _glossary()[found[1].casefold()]


def _visible(widget: Any) -> Iterator[Any]:
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from _visible(child)


def _words(scene: Scene) -> Iterable[str]:
    axes = [axis[0] for axis in (scene.x_axis, scene.y_axis) if axis]
    texts = [item.text for item in scene.items if isinstance(item, Text)]
    return [scene.title, scene.caption.replace("“", "").replace("”", ""), *scene.key, *axes, *texts]


def _roles(scene: Scene) -> Iterator[str]:
    for item in scene.items:
        many = isinstance(item.color, list | tuple | np.ndarray)
        colors = [item.color, item.negative] if isinstance(item, Cells) else item.color
        listed: Any = colors if many or isinstance(item, Cells) else [colors]
        for color in listed:
            plain = color.color if isinstance(color, Shade) else color
            yield plain if isinstance(plain, str) else "numbered"


def _swatch(role: str) -> str:
    several = ",".join(f"rgb{rgb(number, 'light')}" for number in range(4))
    fills = {"ink": "currentColor", "numbered": f"linear-gradient(90deg,{several})"}
    return f'<i style="background:{fills.get(role) or THEMES["light"][role]}"></i>'
