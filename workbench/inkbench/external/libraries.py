"""How to call the models of scikit-learn, PyTorch and ONNX Runtime on a list of inks."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from inkbench._support.extras import from_extra
from inkbench._support.files import PathLike
from inkbench.errors import InkError
from inkbench.external.outputs import BadAnswer
from inkbench.external.statement import read_statement
from inkbench.ink import Ink

Inputs: TypeAlias = Callable[[list[Ink]], Any] | None
_SAY_INPUTS = "inputs='points', 'offsets', 'image', or a function from inks to arrays"


class EstimatorCall:
    """Uses the most that an estimator gives: probabilities, or margins, or its one answer."""

    def __init__(self, estimator: Any, inputs: Inputs) -> None:
        if not hasattr(estimator, "classes_"):
            raise InkError(f"this {type(estimator).__name__} is not a trained classifier")
        self.estimator, self.inputs = estimator, inputs
        self.outputs = "probabilities" if hasattr(estimator, "predict_proba") else "scores"

    def classes(self) -> list[Any]:
        return list(np.asarray(self.estimator.classes_).tolist())

    def check_order(self, given: list[Any]) -> None:
        own = self.classes()
        if len(given) != len(own):
            raise InkError(f"the estimator has {len(own)} classes, but {len(given)} were given")
        if given != own and set(given) == set(own):
            raise InkError("the estimator has these classes in another order: leave classes out")

    def __call__(self, inks: list[Ink]) -> Any:
        table: Any = inks if self.inputs is None else self.inputs(inks)
        if isinstance(table, np.ndarray) and table.ndim > 2 and self._reads_rows:
            table = table.reshape(len(inks), -1)
        if self.outputs == "probabilities":
            return self.estimator.predict_proba(table)
        if not hasattr(self.estimator, "decision_function"):
            chosen = np.asarray(self.estimator.predict(table))[:, None] == self.estimator.classes_
            return np.where(chosen, 0.0, -np.inf)
        margins = self.estimator.decision_function(table)
        return np.column_stack([0 * margins, margins]) if margins.ndim == 1 else margins

    @property
    def _reads_rows(self) -> bool:
        return hasattr(self.estimator, "n_features_in_")


class TorchCall:
    """Calls a module in evaluation mode, and leaves it in the mode that it was in."""

    def __init__(self, module: Any, inputs: Inputs) -> None:
        if inputs is None:
            raise InkError(f"say what the PyTorch module reads: {_SAY_INPUTS}")
        self.module, self.inputs = module, inputs

    def __call__(self, inks: list[Ink]) -> Any:
        import torch

        given = self.inputs(inks)
        modes = [(part, part.training) for part in self.module.modules()]
        self.module.eval()
        try:
            with torch.no_grad():
                if isinstance(given, Mapping):
                    answer = self.module(**{key: self._tensor(x) for key, x in given.items()})
                else:
                    answer = self.module(*map(self._tensor, _as_tuple(given)))
        finally:
            for part, training in modes:
                part.training = training
        return answer[0] if isinstance(answer, tuple) else getattr(answer, "logits", answer)

    def _tensor(self, values: Any) -> Any:
        import torch

        tensor = values if torch.is_tensor(values) else torch.from_numpy(np.array(values))
        like = next((p for p in self.module.parameters() if p.is_floating_point()), torch.ones(1))
        # Whole numbers are mostly lengths, which PyTorch wants on the processor.
        return tensor.to(like.device, like.dtype) if tensor.is_floating_point() else tensor


class OnnxCall:
    """Runs a graph in ONNX Runtime. A file from `export_onnx` states its own preprocessing."""

    def __init__(self, path: PathLike, inputs: Inputs) -> None:
        runtime = from_extra("onnxruntime", "onnx", "running an ONNX file")
        file = Path(path).expanduser()
        if not file.is_file():
            raise InkError(f"there is no file {path}")
        try:
            self.session = runtime.InferenceSession(str(file), providers=["CPUExecutionProvider"])
            stated = read_statement(self.session.get_modelmeta().custom_metadata_map)
        except Exception as error:  # ONNX Runtime's errors have no common base.
            raise InkError(f"cannot open {path}: {error}") from error
        self.ports, self._classes = self.session.get_inputs(), stated and stated.classes
        if inputs is not None:
            self.inputs = inputs
        elif stated is not None:
            self.inputs, self.pipeline = stated.tables, stated.pipeline
        else:
            wanted = ", ".join(f"{port.name} {port.shape}" for port in self.ports)
            raise InkError(f"{path} reads {wanted}. Say how ink becomes that: {_SAY_INPUTS}")
        # A graph that was traced on one batch takes only batches of that size.
        first = self.ports[0].shape[0] if self.ports and self.ports[0].shape else None
        self._fixed_batch = first if isinstance(first, int) else None
        self.largest_batch = self._fixed_batch or 256
        # A converted scikit-learn classifier gives its label first, and then the numbers.
        outlets = self.session.get_outputs()
        numeric = [port for port in outlets if "float" in port.type or "double" in port.type]
        self._outlet = (numeric or outlets)[0].name

    def classes(self) -> Any:
        return self._classes

    def __call__(self, inks: list[Ink]) -> Any:
        given = self.inputs(inks + inks[-1:] * ((self._fixed_batch or 0) - len(inks)))
        names = [port.name for port in self.ports]
        named = (
            given
            if isinstance(given, Mapping)
            else dict(zip(names, _as_tuple(given), strict=False))
        )
        if lacking := [name for name in names if name not in named]:
            raise BadAnswer(f"reads {', '.join(names)}, but inputs gave no {lacking[0]}")
        feed = {port.name: _fitted_to(port, named[port.name]) for port in self.ports}
        rows = self.session.run([self._outlet], feed)[0][: len(inks)]
        if isinstance(rows, list):  # Of maps from a class, or from its column, to its probability.
            return [
                row if isinstance(min(row), str) else [row[k] for k in sorted(row)] for row in rows
            ]
        return rows


def _fitted_to(port: Any, values: Any) -> Any:
    kind = port.type.removeprefix("tensor(").removesuffix(")")
    array = np.asarray(values, dtype={"float": "float32"}.get(kind, kind))
    return array.reshape(len(array), -1) if len(port.shape) == 2 else array


def _as_tuple(given: Any) -> tuple[Any, ...]:
    return given if isinstance(given, tuple) else (given,)
