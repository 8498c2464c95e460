"""One visitor of the page: a thread, and a stand-in for the kernel that ipywidgets expect.

In a notebook, widgets talk to the browser through a Jupyter kernel. The page's script,
ipywidgets-bokeh, speaks the same protocol through a Bokeh document. Panel's own stand-in answers
it on the server's one thread, where a slow callback would stall everyone; this one gives each
visitor a thread, and knows their widgets, so that it can close them all.
"""

import json
import struct
import uuid
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from contextvars import ContextVar
from datetime import UTC, datetime
from itertools import accumulate
from typing import Any

from bokeh.document.events import MessageSentEvent
from comm import DummyComm
from comm.base_comm import BaseComm
from ipywidgets.widgets.widget import _instances

from inkwidgets.parts.base import log

_TOPIC = "ipywidgets_bokeh"
_current: ContextVar["Visitor | None"] = ContextVar("visitor", default=None)


class _Left(BaseException):
    """Ends whatever is being computed for a visitor who has closed the page."""


class Visitor:
    """Widgets made inside `submit` belong to this visitor, and run on their thread."""

    def __init__(self, document: Any) -> None:
        self.comms: dict[str, VisitorComm] = {}
        self._document = document
        self._worker = ThreadPoolExecutor(1, "visitor", _current.set, (self,))
        self._outbox: deque[str | bytes] = deque()
        self._flush_due = self._computing = False
        self._request: dict[str, Any] = {}
        document.on_message(_TOPIC, self._receive)

    def submit(self, job: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return self._worker.submit(self._run, job, *arguments)

    def leave(self) -> None:
        """Stop any work, and free every widget."""
        self._document = None
        self._worker.submit(self._close_widgets)
        self._worker.shutdown(wait=False)

    def send(self, kind: str, content: Any, metadata: Any = None, buffers: Any = None) -> None:
        document = self._document
        if document is None:
            if self._computing:  # A long job reports its progress, and so arrives here soon.
                self._computing = False
                raise _Left
            return
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": "inkbench"}
        header |= {"username": "", "version": "5.3", "date": datetime.now(UTC).isoformat()}
        message = {
            "header": header,
            "parent_header": self._request,
            "channel": "shell" if kind.endswith("_reply") else "iopub",
            "content": content,
            "metadata": metadata or {},
        }
        text = json.dumps(message, default=_plain)
        self._outbox.append(_with_buffers(text, buffers) if buffers else text)
        if not self._flush_due:
            self._flush_due = True
            document.add_next_tick_callback(self._flush)

    def _flush(self) -> None:
        self._flush_due = False
        while self._outbox and self._document is not None:
            event = MessageSentEvent(self._document, _TOPIC, self._outbox.popleft())
            self._document.callbacks.trigger_on_change(event)

    def _receive(self, text: str) -> None:
        if self._document is not None:
            self.submit(self._answer, text)

    def _run(self, job: Callable[..., Any], *arguments: Any) -> Any:
        if self._document is None:
            return None
        self._computing = True
        try:
            return job(*arguments)
        except _Left:
            return None
        except Exception:
            log.exception("A visitor's request failed")
            raise
        finally:
            self._computing = False

    def _answer(self, text: str) -> None:
        message = json.loads(text) | {"buffers": []}
        self._request, kind = message["header"], message["header"]["msg_type"]
        comm = self.comms.get(message["content"].get("comm_id"))
        try:
            if kind == "kernel_info_request":
                self.send("kernel_info_reply", {"status": "ok", "protocol_version": "5.3"})
            elif kind == "comm_msg" and comm is not None:
                comm.handle_msg(message)
        finally:
            # Until it hears this, the page merges a control's changes instead of queueing them.
            self.send("status", {"execution_state": "idle"})
            self._request = {}

    def _close_widgets(self) -> None:
        for comm_id in list(self.comms):
            with suppress(KeyError):
                _instances[comm_id].close()
        self.comms.clear()
        self._outbox.clear()


class VisitorComm(BaseComm):
    def __init__(self, visitor: Visitor, **options: Any) -> None:
        self._visitor = visitor
        super().__init__(**options)

    def publish_msg(
        self,
        msg_type: str,
        data: Any = None,
        metadata: Any = None,
        buffers: Any = None,
        **keys: Any,
    ) -> None:
        if msg_type == "comm_open":
            self._visitor.comms[self.comm_id] = self
        elif msg_type == "comm_close":
            self._visitor.comms.pop(self.comm_id, None)
        content = {"comm_id": self.comm_id, "data": data or {}, **keys}
        self._visitor.send(msg_type, content, metadata, buffers)


def create_comm(**options: Any) -> BaseComm:
    """The channel for a new widget. One made outside any visit is never shown."""
    visitor = _current.get()
    return DummyComm(**options) if visitor is None else VisitorComm(visitor, **options)


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _with_buffers(text: str, buffers: list[Any]) -> bytes:
    """Jupyter's binary framing: the number of parts, where each starts, and the parts."""
    parts = [text.encode(), *map(bytes, buffers)]
    starts = accumulate(map(len, parts[:-1]), initial=4 * (len(parts) + 1))
    return b"".join([struct.pack(f"!{len(parts) + 1}I", len(parts), *starts), *parts])
