"""`wrap`: tell what kind of recognizer was given, and make it one of ours."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from inkbench.errors import InkError, check_choice, check_number
from inkbench.external.inputs import ink_images, padded_points, pen_offsets
from inkbench.external.libraries import EstimatorCall, OnnxCall, TorchCall
from inkbench.external.outputs import KINDS, BadAnswer
from inkbench.external.program import JsonProgram
from inkbench.external.runner import Runner
from inkbench.external.worker import TimedOut
from inkbench.external.wrapped import WrappedRecognizer

_INPUTS: dict[str, Callable[..., Any]] = {
    "points": padded_points,
    "offsets": pen_offsets,
    "image": ink_images,
}


def wrap(
    source: Any,
    classes: Iterable[Any] | None = None,
    *,
    inputs: str | Callable[[list[Any]], Any] | None = None,
    outputs: str | None = None,
    name: str | None = None,
    timeout: float | None = 30.0,
    pipeline: Any = None,
) -> WrappedRecognizer:
    """Make a recognizer out of one that exists already. Lesson: 17-building-your-own.

    Parameters
    ----------
    source
        A function from a list of `Ink` to an answer for each; a trained scikit-learn estimator
        or pipeline; a PyTorch module; the path of an ONNX file; or the command of a program that
        speaks JSON lines, as a list such as ``["./recognizer", "--fast"]``.
    classes
        The labels, in the order of its columns. An estimator, a program and a file from
        `export_onnx` can tell their own.
    inputs
        What it reads instead of inks: ``"points"``, ``"offsets"``, ``"image"``, or a function from
        a list of inks to an array, or to a tuple or dict of arrays.
    outputs
        ``"probabilities"``, ``"scores"`` (such as logits) or ``"ranking"``. By default, numbers
        that all lie from 0 to 1 are probabilities, other numbers scores, and labels a ranking.
    name
        What reports and messages call it.
    timeout
        Seconds to wait for an answer. With None it runs on the caller's thread, for as long as it
        takes, as a debugger needs.
    pipeline
        Preprocessing of ours to run first. By default it gets the ink as it is.

    Examples
    --------
    >>> mine = wrap(lambda inks: [["=" if len(ink.strokes) == 2 else "-"] for ink in inks], "-=")
    >>> mine.predict([[[(0, 0), (9, 0)]]]).tolist()
    ['-']
    """
    check_choice("outputs", outputs, (None, *KINDS))
    if timeout is not None:
        check_number("timeout", timeout, 0.001, 1e6)
    if not callable(inputs):
        check_choice("inputs", inputs, (None, *_INPUTS))
    call, own_name = _call_of(source, _INPUTS[inputs] if isinstance(inputs, str) else inputs)
    outputs = outputs or getattr(call, "outputs", None)
    runner = Runner(call, (), str(name or own_name), outputs, timeout)
    runner.classes = _checked(_own_classes(runner) if classes is None else classes)
    if isinstance(call, EstimatorCall):
        call.check_order(runner.classes)
    pipeline = getattr(call, "pipeline", ()) if pipeline is None else pipeline
    return WrappedRecognizer(runner, pipeline=pipeline)


def _call_of(source: Any, inputs: Callable[[list[Any]], Any] | None) -> tuple[Any, str]:
    """A function from inks to the source's answers, and the source's name."""
    if isinstance(source, str | os.PathLike):
        if Path(source).suffix.lower() != ".onnx":
            raise InkError(
                f"{source} is not an .onnx file. Give a program as a list of its words, "
                "and open a model of Inkbench's own with load"
            )
        return OnnxCall(source, inputs), Path(source).name
    if isinstance(source, list | tuple):
        if inputs is not None:
            raise InkError("a program is sent the strokes, so it takes no inputs")
        program = JsonProgram(source)
        return program, program.name
    if isinstance(source, type):
        raise InkError(f"wrap takes a trained {source.__name__}, and not the class itself")
    # Whoever has a module has imported PyTorch, and nobody else should wait for it.
    if "torch" in sys.modules and isinstance(source, sys.modules["torch"].nn.Module):
        return TorchCall(source, inputs), type(source).__name__
    if hasattr(source, "predict") and hasattr(source, "get_params"):
        last = source.steps[-1][1] if hasattr(source, "steps") else source
        return EstimatorCall(source, inputs), type(last).__name__
    if not callable(source):
        raise InkError(
            "wrap takes a function, a scikit-learn estimator, a PyTorch module, an ONNX file or "
            f"a command, not a {type(source).__name__}"
        )
    name = getattr(source, "__name__", type(source).__name__).replace("<lambda>", "function")
    # Our own function around it, so that nothing else of the user's object is ever touched.
    return (lambda inks: source(inks if inputs is None else inputs(inks))), name


def _own_classes(runner: Runner) -> Any:
    ask = getattr(runner.call, "classes", lambda: None)
    try:
        classes = runner.within_time(ask)
    except (BadAnswer, TimedOut) as error:
        what = str(error) or f"gave no answer in {runner.timeout:g} s"
        raise InkError(f"{runner.name} was asked for its classes, but it {what}") from None
    if classes is None:
        raise InkError(f"give the classes of {runner.name}, in the order of its columns")
    return classes


def _checked(classes: Any) -> list[Any]:
    if isinstance(classes, set | frozenset | dict) or not isinstance(classes, Iterable):
        raise InkError(
            f"classes must be a list in the order of the columns, not a {type(classes).__name__}"
        )
    labels = [label.item() if isinstance(label, np.generic) else label for label in classes]
    texts = all(isinstance(label, str) and label for label in labels)
    if not labels or not (texts or all(isinstance(label, Integral) for label in labels)):
        raise InkError("classes must hold one or more labels: all text, or all whole numbers")
    if twice := [label for label, count in Counter(labels).items() if count > 1]:
        raise InkError(f"classes lists {twice[0]} more than once")
    return labels
