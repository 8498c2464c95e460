import os

import pytest


def missing(what):
    """Skip a test for want of something, except in CI, which must have everything."""
    if os.environ.get("CI", "").lower() not in ("", "0", "false"):
        pytest.fail(f"CI lacks {what}", pytrace=False)
    pytest.skip(f"needs {what}")
