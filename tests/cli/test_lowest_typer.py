"""The oldest Typer that we allow works with today's Click."""

import os
import subprocess
import sys

import pytest

from support.skipping import old_version


@pytest.mark.parametrize("words", ["--help", "evaluate --help", "app --help"])
def test_help(words):
    environment = os.environ | {"PYTHONPATH": old_version("typer")}
    command = [sys.executable, "-m", "inkbench", *words.split()]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "Usage:" in done.stdout
