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
