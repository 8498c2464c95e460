"""Sends many widgets' messages as one. Each costs milliseconds on its way, whatever its size."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as w


@contextmanager
def parcel(courier: w.Widget, senders: Sequence[w.Widget]) -> Iterator[None]:
    """What the senders send inside the block goes to the courier. See static/parcel.js."""
    letters: list[Any] = []
    enclosed: list[bytes] = []

    def keep(sender: w.Widget, message: Any, buffers: Any = None) -> None:
        own = [bytes(buffer) for buffer in buffers or ()]
        letters.append([sender.model_id, message, [len(buffer) for buffer in own]])
        enclosed.extend(own)

    for sender in senders:
        sender._send = partial(keep, sender)
    try:
        yield
    finally:
        for sender in senders:
            del sender._send
        if letters:
            # Each buffer has a cost of its own too, and a picture has hundreds.
            courier.send({"letters": letters}, [b"".join(enclosed)] if enclosed else [])
