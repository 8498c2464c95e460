"""The import contract of `make lint` fails for each kind of import that it is there to stop."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("workbench/inkbench", "widgets/inkwidgets", "data/inkdata")
LAYERS = "The engine's rooms import only from those below"
CIRCLES = "No module imports one that leads back to it"


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rooms")
    for package in PACKAGES:
        bulk = shutil.ignore_patterns("__pycache__", "*.ink*")
        shutil.copytree(ROOT / package, folder / Path(package).name, ignore=bulk)
    return folder


def lint(folder):
    code = "from importlinter.cli import lint_imports_command as lint; lint()"
    # From the root, which has the contract; the copy comes first on the path.
    environment = os.environ | {"PYTHONPATH": str(folder), "COLUMNS": "200"}
    command = [sys.executable, "-c", code, "--no-cache"]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)


def test_the_code_as_it_is_passes(copy):
    done = lint(copy)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("module", "addition", "contract"),
    [
        ("inkbench/vq/cells.py", "def later():\n    import inkbench.pictures.typeset", LAYERS),
        ("inkbench/vq/cells.py", "if TYPE_CHECKING:\n    import inkbench.hmm.writing", LAYERS),
        ("inkbench/hmm/model.py", "def later():\n    import inkbench.hmm.discrete", CIRCLES),
        ("inkbench/vq/cells.py", "import inkbench", CIRCLES),
        ("inkbench/stray.py", "", LAYERS),
    ],
    ids=["lazy", "type-only", "circle within a room", "by the front door", "a room on no floor"],
)
def test_a_wrong_import_breaks_its_contract(copy, module, addition, contract):
    file = copy / module
    before = file.read_text("utf-8") if file.exists() else None
    file.write_text(f"{before or ''}\n{addition}\n", "utf-8")
    try:
        done = lint(copy)
    finally:
        file.unlink() if before is None else file.write_text(before, "utf-8")
    assert done.returncode == 1
    assert f"{contract} BROKEN" in done.stdout
