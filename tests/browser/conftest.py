import pytest

from support.browser import chromium, find_chromium
from support.lab import Notebook, lab_server
from support.skipping import missing


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        missing("a browser: put chromium on PATH, or name one in INKBENCH_BROWSER")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with lab_server(tmp_path_factory.mktemp("lab")) as started:
        yield started


@pytest.fixture
def lab(browser, server):
    """``lab(*cells, **window_options)`` runs the cells in a new notebook, and returns a Notebook.

    No request may leave the machine.
    """
    windows = []

    def run(*cells, **options):
        windows.append(Notebook(browser, server, **options))
        return windows[-1].run(*cells) if cells else windows[-1]

    yield run
    for window in windows:
        window.close()
    assert [address for window in windows for address in window.outside] == []
