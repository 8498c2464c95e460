import gc
import os
from functools import cache
from pathlib import Path

import pytest

import inkbench as ib
from support.shapes import toy_samples
from support.shared_kernel import share_kernel
from support.skipping import missing

# The longest files start first, so that no process is left to work alone at the end.
FIRST = ("tests/browser/test_course", "tests/browser/", "tests/formats/test_real", "notebooks/")


def pytest_configure(config):
    share_kernel(config)


def pytest_collection_modifyitems(items):
    def turn(item):
        return next((n for n, path in enumerate(FIRST) if item.nodeid.startswith(path)), len(FIRST))

    items.sort(key=turn)


def pytest_collection_finish():
    # Every library is now imported. Searching them all for garbage, again and again, is slow.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def corpora():
    """The folder of real handwriting."""
    folder = os.environ.get("INKBENCH_DATA")
    if not folder or not (Path(folder) / "crohme" / "train.zip").exists():
        missing("the corpora: set INKBENCH_DATA to the folder that holds crohme/train.zip")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def crohme(corpora):
    """``crohme("test2013")`` is that part, read once for all tests."""
    return cache(lambda part: ib.read(corpora / "crohme" / f"{part}.zip"))


@pytest.fixture(scope="session")
def toy():
    """Twelve generated samples of each of seven symbols."""
    return ib.Dataset(*toy_samples(), generated=True)


@pytest.fixture(autouse=True)
def widget_failures_surface(caplog):
    """A widget shows an unexpected exception and carries on; a test must not."""
    yield
    failures = [r for r in caplog.get_records("call") if r.name == "inkwidgets" and r.exc_info]
    if failures:
        raise failures[0].exc_info[1]
