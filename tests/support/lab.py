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
        self._kernel = None

    def run(self, *cells):
        """Put these cells in the window's notebook, and run them."""
        return self._run(list(map(nbformat.v4.new_code_cell, cells)))

    def open(self, name):
        """Run the cells of a notebook in the server's folder."""
        cells = nbformat.read(self.folder / name, as_version=4).cells
        return self._run([{**c, "outputs": []} if c.cell_type == "code" else c for c in cells])

    def shows_its_notebook(self):
        return self._kernel is not None and self.page.evaluate(f"{_KERNEL}?.id") == self._kernel

    def empty(self):
        """Forget the cells and their variables."""
        self.page.mouse.move(0, 0)
        self.page.evaluate(_SET_CELLS, [nbformat.v4.new_code_cell()])
        self.execute("%reset -f")

    def _run(self, cells):
        if not self._kernel:
            self._start()
        self.page.evaluate(_SET_CELLS, cells)
        self.command("notebook:run-all-cells")
        assert not self.errors(), self.errors()
        return self

    def _start(self):
        name = f"test-{secrets.token_hex(4)}"
        notebook = nbformat.v4.new_notebook()
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.folder / f"{name}.ipynb")
        # In a workspace of its own, or JupyterLab would reopen the other windows' notebooks.
        self.page.goto(f"{self.address}/doc/workspaces/{name}/tree/{name}.ipynb?token={self.token}")
        self.wait_for_kernel()
        self._kernel = self.page.evaluate(f"{_KERNEL}.id")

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
        if self._kernel:
            address = f"{self.address}/api/kernels/{self._kernel}?token={self.token}"
            self.context.request.delete(address)
        self.context.close()


_KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
_SET_CELLS = """cells => {
    const model = jupyterapp.shell.currentWidget.model.sharedModel;
    model.deleteCellRange(0, model.cells.length);
    model.insertCells(0, cells);
}"""
_EVALUATE = f"""async value => {{
    const request = {{code: "", user_expressions: {{value}}, store_history: false}};
    return (await {_KERNEL}.requestExecute(request).done).content.user_expressions.value;
}}"""
_EXECUTE = f"""async ([code, wait]) => {{
    const future = {_KERNEL}.requestExecute({{code, store_history: false}});
    return wait ? (await future.done).content : null;
}}"""
