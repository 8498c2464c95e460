"""What every Inkbench widget shares: its style, its error line and its picture when saved."""

import html
import logging
import sys
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import ipywidgets as w

from inkbench import InkError, show_progress
from inkbench._support.files import PathLike, atomic_write
from inkbench._support.kernels import on_compile
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.assets import asset
from inkwidgets.parts.export import page_of

log = logging.getLogger("inkwidgets")
_VERSION = int(w.__version__.split(".")[0])
if _VERSION >= 8 and "google.colab" in sys.modules:
    warnings.warn(
        f"Colab cannot show the widgets of ipywidgets {w.__version__}. "
        "Run %pip install ipywidgets==7.7.1, and restart the session.",
        stacklevel=1,
    )


class Words(w.HTML):
    """A paragraph whose ``text`` is never taken as markup. ``kind`` names its style."""

    def __init__(self, text: str = "", kind: str = "note") -> None:
        super().__init__(html.escape(text))
        self.add_class(f"ink-{kind}")

    @property
    def text(self) -> str:
        return html.unescape(self.value)

    @text.setter
    def text(self, text: str) -> None:
        self.value = html.escape(text)


class InkWidget(w.VBox):
    """A column of widgets under a line for errors and a line for progress.

    A subclass passes its parts to `arrange`, runs every callback inside `guard`, and gives its
    picture in `scenes`.
    """

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.add_class("ink-widget")
        # A style element travels with the widget into any page, even into a shadow root.
        self._style = style_sheet("style.css")
        self._error, self._busy = Words(kind="error"), Words(kind="busy")
        self._guards = 0

    @property
    def error(self) -> str:
        """The error on show, or an empty string."""
        return self._error.text

    def arrange(self, *parts: w.Widget) -> None:
        self.children = (self._style, self._error, self._busy, *parts)

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Show the progress of the block, and any error in it, where the user is looking."""
        if not self._guards:
            self._error.text = ""
        self._guards += 1
        try:
            with show_progress(self._report), on_compile(self._report_compiling):
                yield
        except InkError as error:
            self._error.text = f"⚠ {error}"
        except Exception as error:
            self._error.text = f"⚠ {type(error).__name__}: {error}"
            log.exception("%s failed", type(self).__name__)
        finally:
            self._guards -= 1
            self._busy.text = ""

    def button(self, name: str, action: Callable[[], Any], tooltip: str = "") -> w.Button:
        """A button whose action is guarded."""
        button = w.Button(description=name, tooltip=tooltip or name, layout={"width": "auto"})
        button.on_click(lambda _: self.guard()(action)())
        return button

    def scenes(self) -> list[Scene]:
        """What the widget shows now."""
        return []

    def figure(self, *, theme: str = "light") -> Any:
        """What the widget shows now, as a matplotlib figure."""
        from inkbench.pictures import to_figure

        return to_figure(self.scenes(), theme=theme)

    def to_html(self, path: PathLike | None = None) -> str:
        """The widget as one page that steps and hovers without Python; also saved to ``path``."""
        page = page_of(self)
        if path is not None:
            with atomic_write(path) as file:
                file.write(page.encode())
        return page

    def _chapter(self) -> str:
        """The title of what is on show."""
        return type(self).__name__

    def _chapters(self) -> Iterator[str]:
        """Show each part of an exported page in turn, and yield its title."""
        yield self._chapter()

    def _stepper(self) -> Any:
        """The slider that steps through what is on show, or None."""

    def _report(self, items: Collection[Any], description: str) -> Iterator[Any]:
        for done, item in enumerate(items):
            percent = 100 * done // len(items)
            bar = f'<progress max="100" value="{percent}"></progress>'
            self._busy.value = f"{bar} {html.escape(description)}"
            yield item

    def _report_compiling(self) -> None:
        self._busy.text = "Compiling for this computer. This happens once, and takes a few seconds."

    def _repr_mimebundle_(self, **options: Any) -> Any:
        bundle = super()._repr_mimebundle_(**options) if _VERSION >= 8 else self._bundle_of_7()
        # A viewer that runs no widgets shows the picture. The error line tells of a failure.
        with suppress(InkError):
            if scenes := self.scenes():
                from inkbench.pictures import to_png

                bundle["image/png"] = to_png(scenes)
        return bundle

    if _VERSION < 8:
        _ipython_display_ = None  # It would show the widget without its picture.

    def _bundle_of_7(self) -> dict[str, Any]:
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        return {"text/plain": repr(self), "application/vnd.jupyter.widget-view+json": view}

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"


def style_sheet(name: str) -> w.HTML:
    """A sheet of the folder static, as a widget that takes no room."""
    return w.HTML(f"<style>{asset(name)}</style>", layout={"display": "none"})


def row(*widgets: w.Widget, kind: str = "row") -> w.Box:
    """Widgets side by side, wrapping on a narrow page. The kind "panels" aligns their tops."""
    box = w.Box(widgets)
    box.add_class(f"ink-{kind}")
    return box


def close_all(widget: w.Widget) -> None:
    """Close a widget and everything in it; ipywidgets keeps them alive until then."""
    parts = [getattr(widget, name, None) for name in ("layout", "style")]
    for part in [*getattr(widget, "children", ()), *parts]:
        if isinstance(part, w.Widget):
            close_all(part)
    widget.close()
