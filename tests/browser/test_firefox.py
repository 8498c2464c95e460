"""Drawing and the main views in Firefox: in JupyterLab, and in the app."""

import nbformat
import pytest

from support.browser import find_firefox
from support.firefox import firefox
from support.shapes import SHAPES
from support.skipping import missing

KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
SAYS = {
    "Stages": "What changed",
    "Elements": "for comparison",
    "VQ": "The ink becomes a row of",
    "HMM": "The ink in the states of +",
    "Net": "What spoke for and against +",
    "Match": "Joined to the nearest +",
}


@pytest.fixture(scope="module")
def window(tmp_path_factory):
    if not find_firefox():
        missing("Firefox: put firefox-esr or firefox on PATH, or name it in INKBENCH_FIREFOX")
    with firefox(tmp_path_factory.mktemp("firefox")) as opened:
        yield opened


def draw_and_look(window, tabs):
    window.expect_best("\\alpha")
    window.draw(SHAPES["3"])
    window.expect_best("3")
    window.click("Clear")
    window.wait("!all('.ink-candidate').length")
    window.draw(SHAPES["+"], "touch")
    window.expect_best("+")
    for tab in tabs:
        window.click(tab)
        window.expect_text(SAYS[tab])
        window.expect_painted()
    pad = window.box(".ink-pad")
    window.trace([(pad["x"] + pad["width"] / 2, pad["y"] + pad["height"] / 2)], press=False)
    window.wait("all('.ink-picture .ink-mark').length")
    assert window.errors() == []


def test_the_workbench_in_jupyterlab(window, server):
    address, token, folder = server
    cell = nbformat.v4.new_code_cell("from inkwidgets import Workbench\nWorkbench()")
    notebook = nbformat.v4.new_notebook(cells=[cell])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / "firefox.ipynb")
    window.driver.navigate(f"{address}/doc/workspaces/firefox/tree/firefox.ipynb?token={token}")
    window.wait(f"{KERNEL}?.connectionStatus === 'connected' && {KERNEL}.status === 'idle'")
    window.value("void jupyterapp.commands.execute('notebook:run-all-cells')")
    draw_and_look(window, SAYS)
    window.screenshot("firefox-lab")


def test_the_app(window, app_address):
    window.driver.navigate(app_address)
    draw_and_look(window, ["Match"])
    window.screenshot("firefox-app")
    window.click("A formula")
    assert "\\frac" in window.wait("all('.ink-formula')[0]?.dataset.latex")
    window.expect_painted()
    assert window.errors() == []
