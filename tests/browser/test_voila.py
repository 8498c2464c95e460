"""Voila, with today's ipywidgets and with Colab's, which JupyterLab 4 cannot show."""

import os
import subprocess
import sys

import nbformat
import pytest
from playwright.sync_api import expect

from support.browser import Visit, free_port, serving
from support.shapes import SHAPES
from support.skipping import old_version

A_FILE = "voila/templates/base/static/require.min.js"  # Asking for it starts no kernel.
CELLS = [
    "import ipywidgets\nprint('ipywidgets', ipywidgets.__version__)",
    "from inkwidgets import Workbench\nWorkbench()",
    "import inkbench as ib\nib.load('math/elastic').explain([[(0, 0), (7, 0), (3, 9)]])",
]


@pytest.mark.parametrize("version", ["8.", "7.7"])
def test_the_pad_the_candidates_and_the_pictures(browser, tmp_path, version):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "bench.ipynb")
    port, visitor = free_port(), Visit(browser)
    command = [sys.executable, "-m", "voila", "bench.ipynb", "--no-browser", f"--port={port}"]
    environment = {}
    if version == "7.7":  # Both halves: the kernel's, and the page's.
        old = old_version("ipywidgets")
        environment = {"PYTHONPATH": old, "JUPYTER_PATH": os.path.join(old, "share", "jupyter")}
    with serving(command, f"http://127.0.0.1:{port}/{A_FILE}", tmp_path, environment):
        visitor.page.goto(f"http://127.0.0.1:{port}/")
        visitor.expect_best("\\alpha")
        expect(visitor.page.get_by_text(f"ipywidgets {version}")).to_be_visible()
        visitor.draw(SHAPES["+"], "pen")
        visitor.expect_best("+")
        for tab, words in (("HMM", "The ink in the states of +"), ("Match", "nearest +")):
            visitor.click(tab)
            visitor.expect_text(words)
            visitor.expect_painted()
        expect(visitor.page.locator("img[src^='data:image/png']")).to_be_visible()
        visitor.page.screenshot(path=visitor.picture_path(f"voila-{version[0]}"))
        assert visitor.errors() == []
        visitor.context.close()


def run(code, **environment):
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def test_under_ipywidgets_7_every_view_opens_and_leaves_a_still_picture():
    code = """
from IPython.core.interactiveshell import InteractiveShell
import inkwidgets as iw
from inkwidgets.workbench import TABS
bench = iw.Workbench()
for bench.tab in TABS:
    assert not bench.error + bench.view.error, bench.view.error
assert not iw.FormulaPad().error + iw.LinePad().error + iw.WarpSteps().error
print(*InteractiveShell.instance().display_formatter.format(bench)[0])
"""
    shown = run(code, PYTHONPATH=old_version("ipywidgets")).stdout.split()
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= set(shown)


def test_colab_is_told_which_ipywidgets_it_needs():
    code = "import sys; sys.modules['google.colab'] = sys; import inkwidgets.parts.base"
    assert "%pip install ipywidgets==7.7.1" in run(code).stderr
