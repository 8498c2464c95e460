"""Painting scenes on ipycanvas. Its private names are used here and nowhere else."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from ipycanvas import Canvas
from ipycanvas.canvas import COMMANDS, _CanvasManager

from inkbench._support.arrays import Array
from inkbench.pictures.drawing.items import Text

# ipycanvas never adapts to a dense screen. More than 2 would look jagged on a plain one.
_DENSITY = 2
_KINDS = {np.dtype(name): name for name in ("float32", "int32", "uint8")}


class CanvasPainter:
    """A canvas, and the `Painter` that draws on it."""

    def __init__(self, size: tuple[int, int], layout: Any) -> None:
        self._size = size
        # ipycanvas shares one manager in a process, and with it a page. Each canvas gets its own.
        self.manager = _CanvasManager(caching=True)
        self._styles: dict[str, Any] = {}
        width, height = (side * _DENSITY for side in size)
        self.canvas = Canvas(
            width=width, height=height, layout=layout, _canvas_manager=self.manager
        )

    @contextmanager
    def frame(self, paper: str) -> Iterator[None]:
        """Send a whole picture as one message. It sets every style, which a reload forgets."""
        manager, canvas = self.manager, self.canvas
        manager._current_canvas, manager._commands_cache, manager._buffers_cache = None, [], []
        canvas.set_transform(_DENSITY, 0, 0, _DENSITY, 0, 0)
        self._styles = {}
        self._style(global_alpha=1.0, fill_style=paper)
        canvas.fill_rect(0, 0, *self._size)
        self._style(line_cap="round", line_join="round", text_baseline="middle")
        yield
        manager.flush()

    def lines(
        self, paths: list[Array], colors: Array, alpha: float, width: float, dashed: bool
    ) -> None:
        self._style(line_width=float(width), dash=[4, 5] if dashed else [])
        self._draw("strokeStyledLineSegments", len(paths), *_flat(paths), _bytes(colors), alpha)

    def polygons(self, paths: list[Array] | Array, colors: Array, alpha: float) -> None:
        self._draw("fillStyledPolygons", len(paths), *_flat(paths), _bytes(colors), alpha)

    def dots(self, points: Array, radii: Array, colors: Array, alpha: float) -> None:
        x, y = points.astype(np.float32).T
        self._draw("fillStyledCircles", x, y, radii.astype(np.float32), _bytes(colors), alpha)

    def text(self, item: Text, color: tuple[int, ...], paper: tuple[int, ...]) -> None:
        canvas, (x, y) = self.canvas, item.point.tolist()
        if not math.isfinite(x + y):
            return
        font = f"{'600 ' * item.bold}{item.size:g}px system-ui, sans-serif"
        self._style(font=font, text_align=item.align, line_width=3.0, dash=[])
        self._style(fill_style=f"#{bytes(color).hex()}", stroke_style=f"#{bytes(paper).hex()}")
        if item.upright:
            canvas.save()
            canvas.rotate(-math.pi / 2)
            x, y = -y, x
        canvas.stroke_text(item.text, x, y)
        canvas.fill_text(item.text, x, y)
        if item.upright:
            canvas.restore()

    def _draw(self, command: str, *values: Any) -> None:
        """As Canvas's method of that name, whose checks take longer than the drawing."""
        arguments: list[Any] = []
        buffers: list[bytes] = []
        for value in values:
            if isinstance(value, np.ndarray):
                kind = _KINDS[value.dtype]
                arguments.append({"shape": value.shape, "dtype": kind, "idx": len(buffers)})
                buffers.append(value.tobytes())
            else:
                arguments.append(float(value))
        self.manager.send_draw_command(self.canvas, COMMANDS[command], arguments, buffers)

    def _style(self, **styles: Any) -> None:
        """Send the styles that differ from those in force. Canvas's own attributes are slow."""
        for name, value in styles.items():
            if self._styles.get(name) == value:
                continue
            self._styles[name] = value
            if name == "dash":
                self.canvas.set_line_dash(value)
            else:
                command = [COMMANDS["set"], [Canvas.ATTRS[name], value]]
                self.manager.send_command(self.canvas, command)

    def close(self) -> None:
        self.manager.close()


def _flat(paths: list[Array] | Array) -> tuple[Array, Array]:
    if isinstance(paths, np.ndarray):
        points, counts = paths.reshape(-1, 2), np.full(len(paths), paths.shape[1])
    else:
        points, counts = np.concatenate(paths), np.array([len(path) for path in paths])
    return points.clip(-1e6, 1e6).astype(np.float32).ravel(), counts.astype(np.int32)


def _bytes(colors: Array) -> Array:
    return colors.astype(np.uint8).ravel()
