"""What an exported network says about itself: its classes, and how ink becomes its inputs."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from inkbench._support.arrays import Array
from inkbench._support.storable import stored_class, stored_name
from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_count
from inkbench.nets.inputs import MAP_CHANNELS, PATH_CHANNELS, Inputs
from inkbench.preprocess import FunctionStage, Pipeline, Stage

KEY, FORMAT, FORMAT_VERSION = "inkbench", "inkbench-onnx", 1
TABLES = ("path", "maps")


class Statement(NamedTuple):
    classes: list[Any]
    pipeline: Pipeline
    inputs: Inputs

    def tables(self, inks: Any) -> dict[str, Array]:
        """The graph's inputs, for inks that have been through the pipeline."""
        return dict(zip(TABLES, self.inputs(InkBatch.of(inks)), strict=True))

    def to_json(self) -> str:
        inputs = self.inputs
        document = {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            "classes": self.classes,
            "stages": list(map(_described, self.pipeline.named_stages.values())),
            "inputs": {key: getattr(inputs, key) for key in ("points", "strokes", "grid", "frame")},
            "path_channels": PATH_CHANNELS[: inputs.shapes[0][-1]],
            "map_channels": MAP_CHANNELS,
        }
        return json.dumps(document, default=lambda value: value.tolist())


def read_statement(metadata: Mapping[str, str]) -> Statement | None:
    """The statement in a graph's metadata; None if the graph is someone else's."""
    if KEY not in metadata:
        return None
    document = json.loads(metadata[KEY])
    if document["version"] > FORMAT_VERSION:
        raise InkError(f"it has format version {document['version']}: upgrade Inkbench")
    sizes = [check_count(k, document["inputs"][k], 0, 4096) for k in ("points", "strokes", "grid")]
    x, y, size = map(float, document["inputs"]["frame"])
    inputs = Inputs(sizes[0], sizes[1], sizes[2], (x, y, size))
    return Statement(document["classes"], Pipeline(list(map(_built, document["stages"]))), inputs)


def _described(stage: Stage) -> dict[str, Any]:
    kind = stored_name(type(stage))
    if kind is None or isinstance(stage, FunctionStage):
        raise InkError(f"cannot export the stage {stage.name}: a file cannot state your own code")
    return {"stage": kind, "options": stage.get_params(deep=False)}


def _built(entry: Mapping[str, Any]) -> Stage:
    kind = stored_class(entry["stage"])
    if not issubclass(kind, Stage):
        raise InkError(f"it is damaged: {entry['stage']} is not a stage")
    return kind(**{k: tuple(v) if isinstance(v, list) else v for k, v in entry["options"].items()})
