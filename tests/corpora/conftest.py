"""A made-up public corpus, served on loopback. No test here can reach a public address."""

import hashlib
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from inkbench.corpora import catalogue


class Home(HTTPServer):
    """Serves ``content`` at ``url``, and counts the requests."""

    content, missing_bytes, requests = b"", 0, 0

    @property
    def url(self):
        return f"http://127.0.0.1:{self.server_port}/corpus.zip"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        if self.path != "/corpus.zip":
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", len(self.server.content) + self.server.missing_bytes)
        self.end_headers()
        self.wfile.write(self.server.content)

    def log_message(self, *_):
        pass


@pytest.fixture
def home(monkeypatch, tmp_path):
    """Every corpus of the catalogue now lives on this server, and the cache is empty.

    ``home.publish(name, content, **changes)`` serves a download, and gives its entry that checksum.
    """
    server = Home(("127.0.0.1", 0), Handler)
    entries = catalogue.public_corpora()
    for name, entry in entries.items():
        monkeypatch.setitem(entries, name, replace(entry, url=server.url))

    def publish(name, content, **changes):
        server.content = content
        checksum = entries[name].sha256 and hashlib.sha256(content).hexdigest()
        entries[name] = replace(entries[name], sha256=checksum, **changes)

    server.publish, server.cache = publish, tmp_path / "cache"
    monkeypatch.setenv("INKBENCH_CACHE", str(server.cache))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("INKBENCH_DATA", raising=False)
    thread = threading.Thread(target=server.serve_forever, args=(0.01,))
    thread.start()
    yield server
    server.shutdown()
    thread.join()
    server.server_close()
