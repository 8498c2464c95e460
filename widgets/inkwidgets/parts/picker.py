"""Markup whose buttons can be clicked, or reached by keyboard."""

import html
from collections.abc import Callable
from typing import Any

import anywidget
import ipywidgets as w
import traitlets as t

from inkwidgets.parts.assets import asset


class Picker(anywidget.AnyWidget):
    """See static/picker.js. ``on_pick`` gets the value of the button that was clicked."""

    _esm = asset("picker.js")
    markup = t.Unicode().tag(sync=True)
    chosen = t.Unicode(None, allow_none=True).tag(sync=True)

    def __init__(self, on_pick: Callable[[Any], Any] | None = None) -> None:
        super().__init__()
        self._on_pick = on_pick
        self._values: dict[str, Any] = {}
        self._pending: dict[str, Any] = {}
        self._made = 0
        self.on_msg(self._receive)

    def button(self, value: Any, content: str, **attributes: Any) -> str:
        """A button for the next `show`. ``content`` is markup; attributes are escaped."""
        # Keys are never reused, so a click on markup that has since been replaced does nothing.
        self._made += 1
        self._pending[str(self._made)] = value
        written = "".join(
            f' {name.rstrip("_").replace("_", "-")}="{html.escape(str(text))}"'
            for name, text in attributes.items()
        )
        return f'<button data-key="{self._made}"{written}>{content}</button>'

    def show(self, markup: str) -> None:
        self._values, self._pending = self._pending, {}
        self.markup = markup

    def mark(self, value: Any) -> None:
        """Show the button with this value as pressed."""
        self.chosen = next((key for key, own in self._values.items() if own == value), None)

    def _exported(self) -> list[str]:
        return [f'<div class="ink-picker">{self.markup}</div>']

    def _receive(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        if self._on_pick is not None and (key := str(message.get("key"))) in self._values:
            self._on_pick(self._values[key])


def picker_style() -> w.HTML:
    """The style sheet for pickers and tables of figures; put it anywhere in the widget."""
    return w.HTML(f"<style>{asset('picker.css')}</style>", layout={"display": "none"})
