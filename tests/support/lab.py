"""JupyterLab as ``inkbench lab`` starts it, and a notebook open in it."""

import json
import secrets
import sys
from contextlib import contextmanager

import nbformat

from support.browser import Visit, free_port, serving

_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false"},
    "apputils-extension/themes": {"adaptive-theme": True},
    "notebook-extension/tracker": {"windowingMode": "none"},
    "docmanager-extension/plugin": {"autosave": False},
}


@contextmanager
def lab_server(home):
    """Yields the server's address, its token and its folder of notebooks."""
    for plugin, values in _SETTINGS.items():
        file = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    port, token = free_port(), secrets.token_hex(8)
    environment = {
        "JUPYTER_TOKEN": token,
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        **{name: str(home / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR")},
    }
    command = [sys.executable, "-m", "inkbench", "lab", "--no-browser", "--port", str(port)]
    command += ["--", "--ip=127.0.0.1", "--LabApp.expose_app_in_browser=True"]
    with serving(command, f"http://127.0.0.1:{port}/api", home, environment):
        yield f"http://127.0.0.1:{port}", token, home / "inkbench-notebooks"


class Notebook(Visit):
    """A window on JupyterLab. Pass color_scheme="dark" for the dark theme."""

    def __init__(self, browser, server, **options):
        super().__init__(browser, **options)
        self.address, self.token, self.folder = server
        self._kernels = []

    def run(self, *cells):
        """Open a new notebook of these cells, and run them."""
        name = f"test-{secrets.token_hex(4)}.ipynb"
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.folder / name)
        return self.open(name)

    def open(self, name):
        """Open a notebook of the server's folder, and run all of it."""
        self.page.goto(f"{self.address}/doc/tree/{name}?token={self.token}")
        self.wait_for_kernel()
        self._kernels.append(self.page.evaluate(f"{_KERNEL}.id"))
        self.command("notebook:clear-all-cell-outputs")
        self.command("notebook:run-all-cells")
        assert not self.errors(), self.errors()
        return self

    def wait_for_kernel(self):
        ready = f"{_KERNEL}?.connectionStatus === 'connected' && {_KERNEL}.status === 'idle'"
        self.page.wait_for_function(ready)
        if self.page.evaluate("!jupyterapp.shell.leftCollapsed"):
            self.page.evaluate("jupyterapp.shell.collapseLeft()")

    def command(self, name):
        self.page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)

    def value(self, expression):
        """Evaluate Python in the notebook's kernel, once it has caught up. It must give JSON."""
        self.page.wait_for_timeout(150)
        reply = self.page.evaluate(
            _EVALUATE, f"__import__('json').dumps({expression}).encode().hex()"
        )
        assert reply["status"] == "ok", reply
        return json.loads(bytes.fromhex(reply["data"]["text/plain"].strip("'")))

    def execute(self, code, wait=True):
        reply = self.page.evaluate(_EXECUTE, [code, wait])
        assert not wait or reply["status"] == "ok", reply

    def close(self):
        self.page.close()
        for kernel in self._kernels:
            self.context.request.delete(f"{self.address}/api/kernels/{kernel}?token={self.token}")
        self.context.close()


_KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
_EVALUATE = f"""async value => {{
    const request = {{code: "", user_expressions: {{value}}, store_history: false}};
    return (await {_KERNEL}.requestExecute(request).done).content.user_expressions.value;
}}"""
_EXECUTE = f"""async ([code, wait]) => {{
    const future = {_KERNEL}.requestExecute({{code, store_history: false}});
    return wait ? (await future.done).content : null;
}}"""
