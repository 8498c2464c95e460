"""A visitor of the app with no browser: it sends what the page sends, and draws nothing."""

import asyncio
import json
import re
import time
import uuid

import numpy as np
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect


class LightVisitor:
    """``best`` is the first candidate's label. The server paints every picture, as for a page."""

    def __init__(self, address):
        self.address, self.best = address, None
        self._pad, self._waiting = None, {}

    async def arrive(self):
        page = await AsyncHTTPClient().fetch(self.address, request_timeout=300)
        ticket = re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]
        request = HTTPRequest(f"ws{self.address[4:]}ws", connect_timeout=300, request_timeout=300)
        self._socket = await websocket_connect(request, subprotocols=["bokeh", ticket])
        await self._socket.read_message()  # The server speaks first.
        self._bokeh("PULL-DOC-REQ", {})
        document = ""
        while "IPyWidget" not in document:
            document = await self._socket.read_message()
        self._listener = asyncio.create_task(self._listen())
        await self._ask(_gate_in(document), {"event": "ready"})

    async def draw(self, strokes):
        """Clear the pad and write. Returns the seconds from the last pen-up to the last picture."""
        await self._ask(self._clear, {"event": "click"})
        for stroke in strokes:
            await asyncio.sleep(0.3)
            clock, points = time.perf_counter(), np.asarray(stroke) * 144 + (68, 48)
            rows = [[x, y, 1000 * clock + 8 * k, 0.5] for k, (x, y) in enumerate(points.tolist())]
            await self._ask(self._pad, {"event": "stroke", "rows": rows, "id": 1})
        return time.perf_counter() - clock

    def leave(self):
        self._listener.cancel()
        self._socket.close()

    def _bokeh(self, kind, content):
        for part in ({"msgid": uuid.uuid4().hex, "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    def _ask(self, widget, content):
        """Send a widget a message. The future ends when the server has answered it in full."""
        header = {"msg_id": uuid.uuid4().hex, "msg_type": "comm_msg"}
        data = {"method": "custom", "content": content}
        text = json.dumps({"header": header, "content": {"comm_id": widget, "data": data}})
        event = {"kind": "MessageSent", "msg_type": "ipywidgets_bokeh", "msg_data": text}
        self._bokeh("PATCH-DOC", {"events": [event]})
        return self._waiting.setdefault(header["msg_id"], asyncio.Future())

    async def _listen(self):
        while (part := await self._socket.read_message()) is not None:
            if isinstance(part, str) and part.startswith('{"events"'):
                for event in json.loads(part)["events"]:
                    if isinstance(event.get("msg_data"), str):
                        self._hear(json.loads(event["msg_data"]))

    def _hear(self, message):
        content = message["content"]
        widget, state = content.get("comm_id"), content.get("data", {}).get("state", {})
        if message["header"]["msg_type"] == "status":
            self._waiting.pop(message["parent_header"]["msg_id"]).set_result(None)
        if "writable" in state:
            self._pad = widget if state["writable"] else self._pad
            self._ask(widget, {"event": "shown", "theme": "light"})
        if state.get("description") == "Clear":
            self._clear = widget
        if state.get("rows"):
            self.best = state["rows"][0]["label"]


def _gate_in(document):
    """The one widget that the page starts with is the child of its box."""
    return re.search(r'"children",\s*\["IPY_MODEL_(\w+)', document)[1]
