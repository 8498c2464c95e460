import pytest

from support.browser import app_server, chromium, find_chromium
from support.lab import Notebook, lab_server
from support.skipping import missing


@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        missing("a browser: put chromium on PATH, or name one in INKBENCH_BROWSER")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with lab_server(tmp_path_factory.mktemp("lab")) as started:
        yield started


@pytest.fixture(scope="package")
def app_address(tmp_path_factory):
    with app_server(tmp_path_factory.mktemp("app")) as address:
        yield address


@pytest.fixture(scope="package")
def idle_windows(server):
    """Loading JupyterLab and starting a kernel take longer than most tests, so windows are kept."""
    windows = {}
    yield windows
    for window in windows.values():
        window.close()


@pytest.fixture
def lab(browser, server, idle_windows, request):
    """``lab(*cells, **window_options)`` runs the cells in a notebook, and returns a Notebook.

    The page and the kernel may have served other tests, whose cells and variables are gone. Pass
    ``fresh=True`` to reload the page, or to patch it or a module. No request may leave the machine.
    """
    taken, failures = [], request.session.testsfailed

    def run(*cells, fresh=False, width=1280, height=1300, permissions=(), **options):
        kind = None if fresh else repr(sorted(({"color_scheme": "light"} | options).items()))
        window = idle_windows.pop(kind, None) or Notebook(browser, server, **options)
        taken.append((kind, window))
        window.page.set_viewport_size({"width": width, "height": height})
        window.context.clear_permissions()
        if permissions:
            window.context.grant_permissions(permissions)
        return window.run(*cells) if cells else window

    yield run
    outside = [address for _, window in taken for address in window.outside]
    spoilt = outside or request.session.testsfailed > failures
    for kind, window in taken:
        if spoilt or kind is None or kind in idle_windows or not window.shows_its_notebook():
            window.close()
        else:
            window.empty()
            idle_windows[kind] = window
    assert outside == []
