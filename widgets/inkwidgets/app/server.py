"""The page, and the server that gives each visitor one."""

import asyncio
import io
import secrets
import tempfile
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import ipywidgets as w
import panel as pn

from inkbench.errors import InkError
from inkbench.recognizer import Recognizer
from inkbench.storage import warm_bundled
from inkwidgets.app import hosting
from inkwidgets.app.classroom import Classroom
from inkwidgets.app.door import FULL, Door, Guest
from inkwidgets.app.lockers import Locker
from inkwidgets.app.visitor import Visitor
from inkwidgets.parts.base import close_all

MAX_UPLOAD_BYTES = 64 << 20
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_DOWNLOADS = {
    "ink": "ink.inkml",
    "figure": "figure.svg",
    "page": "view.html",
    "case": "case.json",
    "model": "own.inkmodel",
}


def serve(
    *,
    address: str,
    port: int,
    model: str | Recognizer,
    browser: bool,
    token: str | None = None,
    teacher_token: str | None = None,
    visitors: int | None = None,
    keep: Path | None = None,
    prefix: str = "",
    origins: Sequence[str] = (),
) -> None:
    """Serve until interrupted. The options are those of ``inkbench app``."""
    prefix, allowed = f"/{prefix.strip('/')}".rstrip("/"), _allowed(address, port, origins)
    if token is not None and token == teacher_token:
        raise InkError("the teacher's token must differ from the class's")
    if token is not None and teacher_token is None:
        teacher_token = secrets.token_urlsafe(12)
        home = f"{'127.0.0.1' if address == '0.0.0.0' else address}:{port}"
        print(f"The teacher's page: http://{home}{prefix}/?token={quote(teacher_token)}")
    door = Door(port, token, teacher_token, visitors)
    hosting.install()
    print("Preparing the recognizers …", flush=True)
    warm_bundled()
    close_all(Classroom(model))

    def page(lockers: Path) -> Any:
        guest = door.guest(pn.state.cookies)
        if not door.has_room_for(guest):  # Two have asked for the last place at once.
            return pn.pane.HTML(FULL + '<meta http-equiv="refresh" content="20">')
        made = _Page(model, guest, lockers, collected=teacher_token is not None)
        door.enter(guest)
        pn.state.on_session_destroyed(lambda _: door.leave(guest))
        return made.layout()

    with nullcontext(_made(keep)) if keep else tempfile.TemporaryDirectory() as folder:
        try:
            pn.serve(
                lambda: page(Path(folder)),
                title="Inkbench",
                address=address,
                port=port,
                prefix=prefix,
                show=browser,
                websocket_origin=allowed,
                auth_provider=door,
                sign_sessions=True,
                secret_key=secrets.token_bytes(32),
                # The page's ticket holds a copy of these, and has to fit into a proxy's header.
                include_cookies=door.cookies,
                include_headers=[],
                extra_patterns=list(hosting.ROUTES),
                # An upload travels as base64, and one somewhat too large should get its error.
                websocket_max_message_size=3 * MAX_UPLOAD_BYTES,
                check_unused_sessions_milliseconds=2000,
            )
        except OSError as error:
            raise InkError(f"cannot listen on {address}:{port}: {error.strerror}") from error


def _allowed(address: str, port: int, origins: Sequence[str]) -> list[str]:
    """The sites whose pages may connect, as host or host:port."""
    if not origins and address not in _LOOPBACK:
        return ["*"]  # On a network, visitors know this computer by names that it cannot guess.
    allowed = [f"{name}:{port}" for name in _LOOPBACK[:2]]
    for origin in origins:
        try:
            site = urlsplit(origin if "//" in origin else f"//{origin}")
            # A browser leaves out the usual ports.
            host = site.hostname if site.port in (None, 80, 443) else site.netloc.lower()
        except ValueError:
            host = None
        if not host:
            raise InkError(f"--origin takes a site such as https://example.org, not {origin!r}")
        allowed.append(host)
    return allowed


def _made(folder: Path) -> str:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InkError(f"cannot make the folder {folder}: {error.strerror}") from error
    return str(folder.resolve())


class _Page:
    """A visitor's page. It starts empty, and is filled once the browser has connected."""

    def __init__(
        self, model: str | Recognizer, guest: Guest, lockers: Path, collected: bool
    ) -> None:
        everyone = lockers if guest.is_teacher else None
        self._make = partial(Classroom, model, Locker(lockers / guest.name), everyone)
        self._downloads = _DOWNLOADS | ({"class": "class.jsonl"} if guest.is_teacher else {})
        self._collected = collected and not guest.is_teacher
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
            for kind, name in self._downloads.items()
        ]
        prompt = pn.pane.HTML("Open ink, a case or a model:", margin=(5, 0))
        for part in (prompt, upload, *downloads):
            part.align = "center"
        # Below the work, so that a phone shows the pad first.
        files = pn.FlexBox(prompt, upload, *downloads, sizing_mode="stretch_width")
        notice = " · Your teacher can collect the symbols that you teach." * self._collected
        title = pn.pane.HTML(f"<b style='font-size:20px'>Inkbench</b>{notice}", margin=(5, 0))
        parts = title, hosting.pane(self._root), pn.layout.Divider(), files
        return pn.Column(*parts, sizing_mode="stretch_width", max_width=1200, margin=(0, 12))

    def _entrance(self) -> w.VBox:
        gate = hosting.Gate()
        gate.on_msg(self._fill)
        return w.VBox([gate])

    def _fill(self, *_: Any) -> None:
        self._classroom = self._classroom or self._make()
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
