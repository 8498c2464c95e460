"""Run notebooks and save their outputs, without anything that changes from run to run."""

import os
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import nbformat
from jupyter_client import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient

WIDGET = "application/vnd.jupyter.widget-view+json"


@contextmanager
def kernel():
    """The notebooks share one, since starting it costs half a lesson."""
    with tempfile.TemporaryDirectory() as empty:
        # No corpus is at hand, so no real ink can be saved, and everyone saves the same.
        os.environ.update(INKBENCH_DATA="", INKBENCH_LESSON_CORPUS="", INKBENCH_CACHE=empty)
        manager = AsyncKernelManager(kernel_name="python3")
        try:
            yield manager
        finally:
            if manager.has_kernel:
                run_sync(manager.shutdown_kernel)(now=True)


def executed(path, manager, before=""):
    notebook, code = nbformat.read(path, as_version=4), nbformat.v4.new_code_cell
    notebook.cells = [code(before), *notebook.cells, code("%reset -f")]
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": Path(path).parent}},
    )
    client.execute(cleanup_kc=False)
    client.kc.stop_channels()
    notebook.cells = notebook.cells[1:-1]
    return notebook


def refresh(path, manager):
    notebook = executed(path, manager)
    for count, cell in enumerate((c for c in notebook.cells if c.cell_type == "code"), 1):
        for counted in (cell, *cell.outputs):
            if "execution_count" in counted:
                counted.execution_count = count
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        for output in cell.get("outputs", ()):
            # A saved widget has no kernel behind it, and its picture should show instead.
            output.get("data", {}).pop(WIDGET, None)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    with kernel() as manager:
        for name in sys.argv[1:]:
            refresh(name, manager)
