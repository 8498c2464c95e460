import os
from pathlib import Path

import pytest

import inkbench as ib
from support.shapes import toy_samples
from support.skipping import missing


@pytest.fixture(scope="session")
def corpora():
    """The folder of real handwriting."""
    folder = os.environ.get("INKBENCH_DATA")
    if not folder or not (Path(folder) / "crohme" / "train.zip").exists():
        missing("the corpora: set INKBENCH_DATA to the folder that holds crohme/train.zip")
    return Path(folder).resolve()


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
