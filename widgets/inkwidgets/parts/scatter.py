"""A scatter of samples that can be zoomed, hovered over and lassoed.

It is our own because jupyter-scatter sends its selection in binary, which the app cannot receive,
and wants every tooltip's picture beforehand.
"""

import base64
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

import anywidget
import numpy as np
import traitlets as t

from inkbench._support.arrays import Array
from inkbench.errors import check_count
from inkbench.pictures.drawing.colors import Color, rgb
from inkwidgets.parts.assets import asset

_OTHERS, _FAINT = 254, 255
_MOST_PICTURES = 100


class Scatter(anywidget.AnyWidget):
    """See static/scatter.js.

    ``sample(index, size)`` gives a sample's picture and remark. ``on_select`` gets the indices in a
    lasso, or None after a click on nothing. ``on_poll`` is called now and then while ``working``,
    and ``on_leave`` when the scatter is taken off a page.
    """

    _esm = asset("scatter.js")
    places = t.Bytes().tag(sync=True)
    groups = t.Bytes().tag(sync=True)
    selected = t.Bytes().tag(sync=True)
    legend: t.List[dict[str, Any]] = t.List().tag(sync=True)
    chosen = t.Int(None, allow_none=True).tag(sync=True)
    working = t.Bool().tag(sync=True)

    def __init__(
        self,
        guard: Callable[[], AbstractContextManager],
        sample: Callable[[int, int], dict[str, Any]],
        on_choose: Callable[[int], None],
        on_select: Callable[[Array | None], None],
        on_poll: Callable[[], None],
        on_leave: Callable[[], None],
    ) -> None:
        super().__init__()
        self._guard, self._sample = guard, sample
        self._on_choose, self._on_select, self._on_poll = on_choose, on_select, on_poll
        self._on_leave = on_leave
        self.on_msg(self._receive)

    def move(self, places: Array) -> None:
        low, extent = places.min(axis=0), np.ptp(places, axis=0)
        shares = np.where(extent > 0, (places - low) / np.where(extent > 0, extent, 1), 0.5)
        self.places = (shares * 65535).astype("<u2").tobytes()

    def colour(
        self, count: int, lit: Array, names: Sequence[str], fixed: Mapping[str, Color]
    ) -> None:
        """``names`` has the group of each of the samples ``lit``. The others are drawn faintly.

        ``fixed`` gives some groups their colours, and its first is drawn above the rest.
        """
        common = Counter(names).most_common(_OTHERS)
        code = {name: number for number, (name, _) in enumerate(common)}
        groups = np.full(count, _FAINT, dtype=np.uint8)
        groups[lit] = [code.get(name, _OTHERS) for name in names]
        if others := int((groups == _OTHERS).sum()):
            common.append(("others", others))
        above = next(iter(fixed), None)
        with self.hold_sync():
            self.groups = groups.tobytes()
            self.legend = [
                {"name": name[:60], "count": total, "above": name == above}
                | {"rgb": list(rgb(fixed.get(name, number), "light"))}
                for number, (name, total) in enumerate(common)
            ]

    def highlight(self, indices: Array | None) -> None:
        mask = np.zeros(0 if indices is None else len(self.groups), dtype=bool)
        mask[[] if indices is None else indices] = True
        self.selected = np.packbits(mask, bitorder="little").tobytes()

    def _receive(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        event, count = message.get("event"), len(self.groups)
        # These come unasked, so they are not guarded: that would clear an error still being read.
        if event == "poll":
            self._on_poll()
            self.send({"event": event})
        elif event == "leave":
            self._on_leave()
        elif event in ("hover", "landmarks"):
            asked = message["indices"][:_MOST_PICTURES]
            size = 84 if event == "hover" else 30
            samples = [self._sample(check_count("index", i, 0, count - 1), size) for i in asked]
            self.send({"event": event, "samples": samples})
        else:
            with self._guard():
                if event == "select":
                    bits = np.frombuffer(base64.b64decode(message["bits"]), np.uint8)
                    inside = np.flatnonzero(np.unpackbits(bits, count=count, bitorder="little"))
                    self._on_select(inside if len(inside) else None)
                elif message.get("index") is None:
                    self._on_select(None)
                else:
                    self._on_choose(message["index"])
