"""What it takes to show ipywidgets in a Panel page with no network.

This module, visitor.py and gate.js rely on private parts of Panel, ipywidgets and ipywidgets-bokeh.
Their versions are bounded in pyproject.toml, and tests/browser/test_app.py guards an upgrade.
"""

from pathlib import Path
from typing import Any

import anywidget
import comm
import ipywidgets as w
import panel as pn
from jupyter_core.paths import jupyter_path
from tornado.web import HTTPError, RequestHandler

from inkwidgets.app.lesson_pages import LessonHandler
from inkwidgets.app.visitor import create_comm
from inkwidgets.parts import lessons
from inkwidgets.parts.assets import asset

_SCRIPTS = "widget-scripts"
_ICONS = "static/extensions/panel/bundled/font-awesome/css/all.min.css"


class _ScriptHandler(RequestHandler):
    """Serves the installed scripts that the page would otherwise ask a CDN for."""

    def get(self, package: str) -> None:
        for folder in jupyter_path("nbextensions"):
            if (script := Path(folder) / package / "index.js").is_file():
                self.set_header("Content-Type", "text/javascript")
                self.write(script.read_bytes())
                return
        raise HTTPError(404)


class _NothingHandler(RequestHandler):
    """ipywidgets-bokeh asks for one address by mistake, which would log a warning each visit."""

    def get(self) -> None:
        self.set_status(204)


ROUTES = [
    (rf"/{_SCRIPTS}/(anywidget|ipycanvas)@[^/]*/dist/index(?:\.js)?", _ScriptHandler),
    (r"/lessons/([\w-]+)(?:\.ipynb)?", LessonHandler),
    (r"/.object%20Module.", _NothingHandler),
]


class Gate(anywidget.AnyWidget):
    """See static/gate.js. It sends one message, when the page can take other widgets."""

    _esm = asset("gate.js")


def install() -> None:
    """Make this process one that serves widgets to visitors."""
    # It must come first, or ipywidgets-bokeh starts a kernel of its own. It takes over every
    # widget of the process, so it is not imported with this module.
    import panel.io.ipywidget  # noqa: F401
    from ipywidgets_bokeh.widget import IPyWidget

    pn.extension("ipywidgets")
    pn.config.css_files = []
    IPyWidget.__css__ = [_ICONS]
    w.Widget.on_widget_constructed(None)
    comm.create_comm = create_comm
    lessons.served_at = "lessons"


def pane(root: w.Widget) -> Any:
    """A widget of the current visitor's, as a part of their Panel page."""
    from ipywidgets_bokeh.widget import IPyWidget

    return pn.pane.Bokeh(IPyWidget(widget=root, cdn=_SCRIPTS, sizing_mode="stretch_width"))
