"""The page, and the server that gives each visitor one."""

import asyncio
import io
from functools import partial
from typing import Any

import ipywidgets as w
import panel as pn

from inkbench.errors import InkError
from inkbench.recognizer import Recognizer
from inkwidgets.app import hosting
from inkwidgets.app.classroom import Classroom
from inkwidgets.app.visitor import Visitor
from inkwidgets.parts.state import State

MAX_UPLOAD_BYTES = 64 << 20
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_DOWNLOADS = {"ink": "ink.inkml", "figure": "figure.svg", "case": "case.json"}


def serve(*, address: str, port: int, model: str | Recognizer, browser: bool) -> None:
    """Serve until interrupted."""
    hosting.install()
    print("Preparing the recognizers …", flush=True)
    state = State(model=model)
    state.open(state.data.inks[0])
    state.explain()
    try:
        pn.serve(
            lambda: _Page(model).layout(),
            title="Inkbench",
            address=address,
            port=port,
            show=browser,
            # On a network, visitors know this computer by names that it cannot guess.
            websocket_origin=[f"{name}:{port}" for name in _LOOPBACK[:2]]
            if address in _LOOPBACK
            else ["*"],
            extra_patterns=list(hosting.ROUTES),
            # An upload travels as base64, and one somewhat too large should still get its error.
            websocket_max_message_size=3 * MAX_UPLOAD_BYTES,
            check_unused_sessions_milliseconds=2000,
        )
    except OSError as error:
        raise InkError(f"cannot listen on {address}:{port}: {error.strerror}") from error


class _Page:
    """A visitor's page. It starts empty, and is filled once the browser has connected."""

    def __init__(self, model: str | Recognizer) -> None:
        self._model = model
        self._classroom: Classroom | None = None
        self._visitor = Visitor(pn.state.curdoc)
        self._root = self._visitor.submit(self._entrance).result()
        pn.state.on_session_destroyed(self._leave)

    def layout(self) -> Any:
        upload = pn.widgets.FileInput(width=230)
        upload.param.watch(lambda _: self._upload(upload), "value")
        downloads = [
            pn.widgets.FileDownload(
                callback=partial(self._download, kind), filename=name, label=f"Download {kind}"
            )
            for kind, name in _DOWNLOADS.items()
        ]
        title = pn.pane.HTML("<b style='font-size:20px'>Inkbench</b>", margin=(5, 10, 5, 0))
        prompt = pn.pane.HTML("Open ink or a case:", margin=(5, 0, 5, 10))
        parts = [title, prompt, upload, *downloads]
        for part in parts:
            part.align = "center"
        header = pn.FlexBox(*parts, align_items="center", sizing_mode="stretch_width")
        body = hosting.pane(self._root)
        return pn.Column(header, body, sizing_mode="stretch_width", max_width=1200, margin=(0, 12))

    def _entrance(self) -> w.VBox:
        gate = hosting.Gate()
        gate.on_msg(self._fill)
        return w.VBox([gate])

    def _fill(self, *_: Any) -> None:
        self._classroom = self._classroom or Classroom(self._model)
        self._root.children = [self._classroom]

    def _upload(self, upload: Any) -> None:
        if upload.value is not None:
            self._visitor.submit(self._open, str(upload.filename), upload.value)
            upload.clear()  # The same file can then be chosen again.

    def _open(self, name: str, content: bytes) -> None:
        if self._classroom is not None:
            with self._classroom.guard():
                if len(content) > MAX_UPLOAD_BYTES:
                    raise InkError(f"{name} is over the limit of {MAX_UPLOAD_BYTES >> 20} MiB")
                self._classroom.upload(name, content)

    async def _download(self, kind: str) -> io.BytesIO | None:
        if self._classroom is None:
            return None
        content = await asyncio.wrap_future(self._visitor.submit(self._classroom.download, kind))
        return None if content is None else io.BytesIO(content)

    def _leave(self, _: Any) -> None:
        self._visitor.leave()
        self._classroom = None
