"""Tabs in groups."""

from typing import Any

import anywidget
import traitlets as t

from inkwidgets.parts.assets import asset


class TabBar(anywidget.AnyWidget):
    """See static/tabs.js. A group has a ``question``, a ``short`` name and ``tabs``.

    A tab has a ``title`` and says what it is ``about``. Those in ``stand_ins`` are marked.
    """

    _esm = asset("tabs.js")
    groups: Any = t.List().tag(sync=True)
    stand_ins: Any = t.List().tag(sync=True)
    value = t.Unicode().tag(sync=True)
