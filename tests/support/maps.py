"""Pointing at the map of a corpus."""

import numpy as np


def on_map(page, places):
    """Where these places lie in the window, while the whole map is on show."""
    canvas = page.locator(".ink-map canvas").first
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    shares = (places - places.min(axis=0)) / np.ptp(places, axis=0)
    return shares * (box["width"] - 40, box["height"] - 40) + (box["x"] + 20, box["y"] + 20)


def lasso(page, low, high):
    """Drag round a box of the window."""
    page.mouse.move(*low)
    page.mouse.down()
    for corner in ((high[0], low[1]), high, (low[0], high[1])):
        page.mouse.move(*corner, steps=2)
    page.mouse.up()
