import os
import sys
from pathlib import Path

import pytest


def missing(what):
    """Skip a test for want of something, except in CI, which must have everything."""
    if os.environ.get("CI", "").lower() not in ("", "0", "false"):
        pytest.fail(f"CI lacks {what}", pytrace=False)
    pytest.skip(f"needs {what}")


def old_version(library):
    """A folder for PYTHONPATH, with the old version of a library that run.py installs."""
    folder = Path(sys.prefix) / "old" / library
    if not folder.is_dir():
        missing(f"an old {library}, which `python run.py test` installs")
    return str(folder)
