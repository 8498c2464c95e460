"""A widget as one HTML file, which steps and hovers with no Python and no network."""

import html
import json
from collections.abc import Iterable, Iterator
from typing import Any

import ipywidgets as w
import numpy as np

from inkbench.pictures.drawing.layout import Layout
from inkbench.pictures.drawing.painting import paint
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.drawing.svg import SvgPainter
from inkwidgets.parts.assets import asset

# A longer run, or one with heavier pictures, is shown at evenly spaced steps.
_MOST_STEPS, _BYTES_A_CHAPTER = 300, 4e6
_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<style>{style}</style>
<body class="ink-widget"><nav id="chapters"></nav>
<p id="steps" hidden><button id="back">◀ Back</button> <button id="next">Next ▶</button>
<button id="play">Play</button> <label><span></span> <input type="range"> <output></output></label>
<main>{first}</main>
<script type="application/json" id="content">{content}</script>
<script type="module">{script}</script>
"""


def page_of(widget: Any) -> str:
    """Each of an `InkWidget`'s chapters at each step. The widget is left as it was."""
    blocks: dict[str, int] = {}  # Much stays the same from step to step, and is stored once.

    def frame() -> list[int]:
        found = list(_markup(widget))
        if not any("<svg" in block for block in found):
            found += map(scene_markup, widget.scenes())
        return [blocks.setdefault(block, len(blocks)) for block in found]

    chapters, shown = [], widget._chapter()
    for title in widget._chapters():
        slider, now = widget._stepper(), frame()
        chapter: dict[str, Any] = {"title": title, "frames": [now], "at": 0}
        if slider is not None and slider.max > slider.min:
            value, texts = slider.value, list(blocks)
            most = np.clip(_BYTES_A_CHAPTER // sum(len(texts[k]) for k in now), 12, _MOST_STEPS)
            spread = np.linspace(slider.min, slider.max, int(most)).round().astype(int)
            steps, chapter["frames"] = sorted({*spread.tolist(), value}), []
            try:
                for slider.value in steps:
                    chapter["frames"].append(frame())
            finally:
                slider.value = value
            chapter |= {"steps": steps, "name": slider.description, "at": steps.index(value)}
        chapters.append(chapter)

    texts, start = list(blocks), [chapter["title"] for chapter in chapters].index(shown)
    content = {"blocks": texts, "chapters": chapters, "start": start}
    return _PAGE.format(
        title=html.escape(f"Inkbench: {shown}"),
        style=asset("style.css") + asset("export.css"),
        first="".join(texts[k] for k in chapters[start]["frames"][chapters[start]["at"]]),
        content=json.dumps(content, separators=(",", ":")).replace("<", "\\u003c"),
        script=asset("marks.js") + asset("export.js"),
    )


def chapters_of(tabs: Any, titles: Iterable[str]) -> Iterator[str]:
    """Turn a control to each of these values, and then back."""
    value = tabs.value
    try:
        for tabs.value in titles:
            yield tabs.value
    finally:
        tabs.value = value


def scene_markup(scene: Scene) -> str:
    placed, painter, (width, height) = Layout(scene), SvgPainter(), scene.size
    paint(placed, painter, "light")
    hover = {"area": placed.area.round(1).tolist(), "links": links_of(scene, placed)}
    title, caption = html.escape(scene.title), html.escape(scene.caption)
    return (
        f'<figure style="width:{width}px"><b>{title}</b>'
        f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{title}" '
        f"data-hover='{json.dumps(hover, separators=(',', ':'))}'>{''.join(painter.elements)}</svg>"
        f"<figcaption>{caption}</figcaption></figure>"
    )


def links_of(scene: Scene, placed: Layout) -> list[dict[str, Any]]:
    """What static/marks.js needs: each point that can be hovered, in pixels, with its origin."""
    found = []
    for link in scene.links:
        rows = np.column_stack([placed.to_pixels(link.points).round(1), link.origins.round(3)])
        found.append({"mark": link.mark, "points": rows[np.isfinite(rows).all(axis=1)].tolist()})
    return found


def _markup(widget: Any) -> Iterator[str]:
    """What is on show, less the controls and whatever has the class ink-live."""
    if isinstance(widget, w.HTML) and widget.value.startswith("<style>"):
        yield widget.value
    elif widget.layout.display == "none" or {"ink-live", "ink-controls"} & {*widget._dom_classes}:
        return
    elif hasattr(widget, "_exported"):
        yield from widget._exported()
    elif isinstance(widget, w.HTML):
        if widget.value:
            content = f'<div class="widget-html-content">{widget.value}</div>'
            yield f'<div class="widget-html {" ".join(widget._dom_classes)}">{content}</div>'
    else:
        for child in getattr(widget, "children", ()):
            yield from _markup(child)
