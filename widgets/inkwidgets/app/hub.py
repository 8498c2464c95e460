"""The app in the launcher of JupyterHub and Binder, by way of jupyter-server-proxy."""

import sys
from typing import Any


def launcher() -> dict[str, Any]:
    """Jupyter has checked who is asking, and on whose page. So the app hears only from Jupyter."""
    return {
        "command": [sys.executable, "-m", "inkbench", "app", "--port", "{port}"],
        "request_headers_override": {"Origin": "http://127.0.0.1:{port}"},
        "timeout": 120,
        "launcher_entry": {"title": "Inkbench app"},
    }
