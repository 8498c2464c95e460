"""Our networks as ONNX files, for programs that have no Inkbench."""

from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.extras import from_extra
from inkbench._support.files import PathLike, atomic_write
from inkbench._support.version import __version__
from inkbench.errors import InkError
from inkbench.external.statement import KEY, TABLES, Statement
from inkbench.ink import Ink
from inkbench.nets.base import NetRecognizer
from inkbench.nets.layers import Layer
from inkbench.recognizer import Recognizer

_OPSET, _IR_VERSION = 17, 8
_TOLERANCE = 1e-3
_OPERATORS = {"relu": "Relu", "sigmoid": "Sigmoid", "tanh": "Tanh", "softmax": "Softmax"}


def export_onnx(model: Recognizer, path: PathLike) -> float:
    """Write an ``mlp`` or a ``tdnn`` as ONNX, with its classes and preprocessing in the metadata.

    Nothing is written unless ONNX Runtime gives the model's own probabilities on trial inks.
    Returns the largest gap between the two. Lesson: 17-building-your-own.
    """
    if not isinstance(model, NetRecognizer):
        members = model.members() if isinstance(model, Recognizer) else {}
        nets = [name for name, member in members.items() if isinstance(member, NetRecognizer)]
        advice = f": export one of its members(), such as {nets[0]}" if nets else ""
        raise InkError(f"only a network can be exported, not this {type(model).__name__}{advice}")
    model._check_fitted()
    if len(model.memory_.taught):
        raise InkError("what a network was taught is not in its weights: refine it, then export")
    onnx = from_extra("onnx", "onnx", "exporting a network")
    runtime = from_extra("onnxruntime", "onnx", "checking an export")

    statement = Statement(model.classes_.tolist(), model.pipeline_, model.inputs_)
    written = _Graph(onnx).of(model, statement).SerializeToString()
    session = runtime.InferenceSession(written, providers=["CPUExecutionProvider"])
    inks = _trial_inks()
    tables = statement.tables(model.pipeline_.transform(inks))
    (theirs,) = session.run(None, {port.name: tables[port.name] for port in session.get_inputs()})
    gap = float(np.abs(theirs - model.predict_proba(inks)).max())
    if not gap <= _TOLERANCE:
        raise InkError(f"ONNX Runtime differs from the network by {gap:.2g}: nothing was written")
    with atomic_write(path) as file:
        file.write(written)
    return gap


class _Graph:
    """Each method adds nodes, and returns the name of the value that they give."""

    def __init__(self, onnx: Any) -> None:
        self.onnx, self.helper = onnx, onnx.helper
        self.nodes: list[Any] = []
        self.constants: list[Any] = []

    def of(self, model: NetRecognizer, statement: Statement) -> Any:
        ports, branches, masks = [], [], model.inputs_.masks
        for place, (name, shape) in enumerate(zip(TABLES, model.inputs_.shapes, strict=True)):
            if width := int(np.prod(shape)):
                ports.append(self._port(name, width))
                read = name if masks is None else self._node("Mul", name, _single(masks[place]))
                branches.append(self._chain(read, model.network_.branches[place]))
        scores = self._chain(self._node("Concat", *branches, axis=1), model.network_.head)
        scores = self._node("Add", scores, _single(model.prior_))
        scores = self._node("Gather", scores, model._learned_columns, axis=1)
        if model.priors_:
            scores = self._node("Add", scores, _single(model._prior))
        scores = self._node("Div", scores, _single(model.temperature_))
        self.nodes.append(self.helper.make_node("Softmax", [scores], ["probabilities"]))

        outlets = [self._port("probabilities", len(model.classes_))]
        whole = self.helper.make_model(
            self.helper.make_graph(self.nodes, model.name, ports, outlets, self.constants),
            opset_imports=[self.helper.make_opsetid("", _OPSET)],
            ir_version=_IR_VERSION,
            producer_name="inkbench",
            producer_version=__version__,
            doc_string=f"The metadata entry '{KEY}' states the classes and the preprocessing.",
        )
        self.helper.set_model_props(whole, {KEY: statement.to_json()})
        self.onnx.checker.check_model(whole)
        return whole

    def _chain(self, values: str, layers: list[Layer]) -> str:
        for layer in layers:
            if layer.windows is not None:
                values = self._windows(values, layer, layer.windows)
            values = self._node("MatMul", values, _single(layer.weights))
            values = self._node("Add", values, _single(layer.bias))
            if layer.activation == "step":
                values = self._node("Relu", self._node("Sign", values))
            elif layer.activation != "linear":
                values = self._node(_OPERATORS[layer.activation], values)
            values = self._node("Flatten", values)
        return values

    def _windows(self, values: str, layer: Layer, windows: Array) -> str:
        """A row for each window. The place -1 is the last, where a row of zeros is added."""
        places = self._node("Reshape", values, np.array([0, -1, layer._channels], np.int64))
        padded = self._node("Pad", places, np.array([0, 0, 0, 0, 1, 0], np.int64))
        read = self._node("Gather", padded, windows.astype(np.int64), axis=1)
        return self._node("Reshape", read, np.array([0, len(windows), -1], np.int64))

    def _node(self, operator: str, *inputs: str | Array, **attributes: Any) -> str:
        names = [given if isinstance(given, str) else self._constant(given) for given in inputs]
        output = f"{operator.lower()}_{len(self.nodes)}"
        self.nodes.append(self.helper.make_node(operator, names, [output], **attributes))
        return output

    def _constant(self, array: Array) -> str:
        name = f"constant_{len(self.constants)}"
        self.constants.append(self.onnx.numpy_helper.from_array(array, name))
        return name

    def _port(self, name: str, width: int) -> Any:
        return self.helper.make_tensor_value_info(
            name, self.onnx.TensorProto.FLOAT, ["inks", width]
        )


def _single(values: Any) -> Array:
    return np.asarray(values, dtype=np.float32)


def _trial_inks() -> list[Ink]:
    """Smooth scribbles of one to three strokes."""
    rng = np.random.default_rng(0)
    shapes = [(1 + number % 3, 12, 2) for number in range(24)]
    return [Ink(rng.normal(size=shape).cumsum(axis=1).cumsum(axis=1)) for shape in shapes]
