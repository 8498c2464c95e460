"""What ``--model`` may name. Only here, typed by the user, can a name run code or a program."""

import re
import shlex
import sys
from contextlib import redirect_stdout
from importlib import util
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

import inkbench as ib
from inkbench.errors import InkError

if TYPE_CHECKING:
    from inkbench.recognizer import Recognizer


def open_model(name: str) -> "Recognizer":
    """A name for `load`, ``FILE.py[:NAME]``, ``FILE.onnx``, ``run:COMMAND`` or ``zinnia:FILE``."""
    if not runs_outside(name):
        return ib.load(name)
    kind, _, rest = name.partition(":")
    if kind == "run":
        try:
            words = shlex.split(rest)
        except ValueError as error:
            raise InkError(f"cannot split the command {rest}: {error}") from error
        return ib.wrap(words)
    if kind == "zinnia":
        from inkbench.external import wrap_zinnia

        return wrap_zinnia(rest)
    if script := re.fullmatch(r"(.+\.py)(?::(\w+))?", name):
        return _from_script(Path(script[1]).expanduser(), script[2])
    return ib.wrap(name)


def runs_outside(name: str) -> bool:
    return re.fullmatch(r"(run|zinnia):.*|.+\.py(:\w+)?|.+\.(onnx|ONNX)", name, re.S) is not None


def _from_script(path: Path, variable: str | None) -> "Recognizer":
    """The recognizer that the script names so; by default its only one, or else ``model``."""
    names = vars(_run(path))
    found = {key: value for key, value in names.items() if isinstance(value, ib.Recognizer)}
    variable = variable or (next(iter(found)) if len(found) == 1 else "model")
    if variable not in found:
        has = f"it has {', '.join(found)}" if found else "make one with ib.wrap or ib.load"
        raise InkError(f"{path} has no recognizer named {variable}: {has}")
    return found[variable]


def _run(path: Path) -> ModuleType:
    spec = util.spec_from_file_location(f"inkbench_model_{path.stem}", path)
    if spec is None or spec.loader is None or not path.is_file():
        raise InkError(f"there is no file {path}")
    module = sys.modules[spec.name] = util.module_from_spec(spec)
    sys.path.insert(0, str(path.resolve().parent))  # As when Python runs it.
    try:
        with redirect_stdout(sys.stderr):  # Standard output is for the command's results.
            spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise InkError(f"{path} raised {type(error).__name__}: {error}") from error
    return module
