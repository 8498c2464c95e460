"""Who may come in: the tokens, the limit on visitors, and the cookie that tells them apart."""

import hashlib
import hmac
import html
import secrets
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

from bokeh.server.auth_provider import AuthProvider
from bokeh.server.views.doc_handler import DocHandler
from tornado.web import Finish, RequestHandler

_DAYS_REMEMBERED = 200
_NOTICE = """<!doctype html><meta charset="utf-8"><title>Inkbench</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<body style="max-width:30em;margin:15vh auto;padding:1em;font:18px/1.5 system-ui,sans-serif">
<h1>Inkbench</h1><p>{words}</p>{more}"""
_FORM = """<form><label>Token <input name="token" autofocus autocapitalize="none"
style="font:inherit"></label> <button style="font:inherit">Enter</button></form>"""
_RETRY = '<meta http-equiv="refresh" content="20">'
FULL = "Sorry, every place is taken just now. This page will try again in a moment."


@dataclass(frozen=True)
class Guest:
    """``name`` stands for a browser. It can be shown, as it does not give the cookie away."""

    name: str
    is_teacher: bool


class Door(AuthProvider):
    """Guards the page. Its socket needs a signed ticket, which only the page holds.

    A browser takes one of the ``places``, however many pages it has open. The teacher needs none.
    """

    def __init__(
        self, port: int, token: str | None, teacher_token: str | None, places: int | None
    ) -> None:
        self._token, self._teacher_token, self._places = token, teacher_token, places
        # Cookies ignore the port, and one computer may serve several classes.
        self._who, self._key = f"inkbench-visitor-{port}", f"inkbench-key-{port}"
        self.cookies = [self._who, self._key]
        self._pages: Counter[str] = Counter()
        super().__init__()

    @property
    def login_url(self) -> str:
        return "/"

    @property
    def get_user(self) -> Any:
        return self._meet

    def guest(self, cookies: Mapping[str, str]) -> Guest:
        name = _digest(cookies.get(self._who, ""))[:12]
        return Guest(f"visitor-{name}", _opens(cookies.get(self._key, ""), self._teacher_token))

    def has_room_for(self, guest: Guest) -> bool:
        seated = guest.is_teacher or guest.name in self._pages
        return seated or self._places is None or len(self._pages) < self._places

    def enter(self, guest: Guest) -> None:
        if not guest.is_teacher:
            self._pages[guest.name] += 1

    def leave(self, guest: Guest) -> None:
        if not guest.is_teacher:
            self._pages -= Counter([guest.name])

    def _meet(self, handler: RequestHandler) -> str:
        if isinstance(handler, DocHandler):
            self._check_token(handler)
            if not handler.get_cookie(self._who):
                _remember(handler, self._who, secrets.token_hex(16))
            cookies = {name: handler.get_cookie(name) or "" for name in self.cookies}
            if not self.has_room_for(self.guest(cookies)):
                _refuse(handler, 503, FULL, _RETRY)
        return "visitor"

    def _check_token(self, handler: RequestHandler) -> None:
        typed, held = handler.get_query_argument("token", ""), handler.get_cookie(self._key) or ""
        key = _digest(typed) if typed else held
        if _opens(key, self._teacher_token):
            if typed:  # The address bar may be on a projector.
                _remember(handler, self._key, key)
                handler.redirect("./" if handler.request.path.endswith("/") else "?")
                raise Finish
        elif _opens(key, self._token):
            if not _opens(held, self._teacher_token):
                _remember(handler, self._key, key)
        elif self._token is not None:
            words = "That is not the token. " * bool(typed) + "Your teacher has this class's token."
            _refuse(handler, 403, words, _FORM)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def _opens(key: str, token: str | None) -> bool:
    return token is not None and hmac.compare_digest(key.encode(), _digest(token).encode())


def _remember(handler: RequestHandler, name: str, value: str) -> None:
    # With no path, the browser ties it to the address that it sees, whatever a proxy makes of that.
    handler.set_cookie(
        name, value, path="", expires_days=_DAYS_REMEMBERED, httponly=True, samesite="Lax"
    )
    handler.request.cookies[name] = value  # type: ignore[assignment]


def _refuse(handler: RequestHandler, status: int, words: str, more: str) -> NoReturn:
    handler.set_status(status)
    raise Finish(_NOTICE.format(words=html.escape(words), more=more))
