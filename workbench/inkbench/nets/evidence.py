"""Which parts of an ink spoke for a class: integrated gradients (Sundararajan and others, 2017)."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.explanation import Evidence
from inkbench.ink import Ink
from inkbench.nets.inputs import Inputs
from inkbench.nets.memory import Memory
from inkbench.nets.network import Network

_STEPS = 16


@dataclass(frozen=True, kw_only=True, eq=False)
class NetEvidence(Evidence):
    """A network's score, shared among the points of the ink, and what its layers did.

    The inputs are faded in from 0 in small steps. Each input is credited with the rise in the
    output that it causes on the way, and hands that to the points that it was made from. The
    output is taken less the mean of all outputs, since a change in all of them decides nothing.

    Attributes
    ----------
    path_points
        For each place of the path, the nearest point of ``ink``.
    along_path
        The path's inputs and then each convolution's output, by name, as (places, channels).
    along_path_scores
        What each place of the path added to the score.
    maps, map_scores
        The direction maps as (rows, columns, channels), and what each cell added to the score.
    hidden
        The outputs of each dense hidden layer, by name.
    """

    picture: ClassVar[str] = "net"

    path_points: Array = field(repr=False)
    along_path: dict[str, Array] = field(repr=False)
    along_path_scores: Array = field(repr=False)
    maps: Array = field(repr=False)
    map_scores: Array = field(repr=False)
    hidden: dict[str, Array] = field(repr=False)


def net_evidence(
    ink: Ink,
    target: int,
    score: float,
    inputs: Inputs,
    network: Network,
    prior: Array,
    memory: Memory,
) -> NetEvidence:
    batch = InkBatch.of([ink])
    tables = inputs(batch)
    outputs, record = network.forward(tables)
    # A class that was only taught has no output of its own; its score starts from the best one.
    trained = target < len(prior)
    output = target if trained else int((outputs[0] + prior).argmax())
    remembered = score - float(outputs[0, output] + prior[output])

    credits, blank = _integrated_gradients(network, tables, output)
    mean = float(outputs[0].mean())
    others = {"blank input": blank, "mean output": mean, "class prior": float(prior[output])}
    point_scores = inputs.share_out(batch, credits)
    others["between the steps"] = float(outputs[0, output] - mean - blank - point_scores.sum())
    if not trained:
        others = {"best trained class": score - remembered}
    if target in memory.taught_classes:
        others["likeness to taught samples"] = remembered

    path_shape, map_shape = inputs.shapes
    along_path = {"inputs": tables[0].reshape(path_shape)} if inputs.points else {}
    for depth, memo in enumerate(record.branches[0], 1):
        along_path[f"convolution {depth}"] = memo.output
    return NetEvidence(
        ink=ink,
        point_scores=point_scores if trained else None,
        other_scores=others,
        path_points=inputs.path_points(batch),
        along_path=along_path,
        along_path_scores=credits[0].reshape(path_shape).sum(axis=1) * trained,
        maps=tables[1].reshape(map_shape),
        map_scores=credits[1].reshape(map_shape) * trained,
        hidden={f"dense {n}": memo.output[0] for n, memo in enumerate(record.head[:-1], 1)},
    )


def _integrated_gradients(
    network: Network, tables: list[Array], output: int
) -> tuple[list[Array], float]:
    """Each input's credit for one output's lead over the mean, and that lead for inputs of 0."""
    fades = np.concatenate([[0], (np.arange(_STEPS) + 0.5) / _STEPS]).astype(np.float32)
    faded = [fades[:, None] * table for table in tables]
    outputs, record = network.forward(faded)
    d_outputs = np.full_like(outputs, -1 / outputs.shape[1])
    d_outputs[:, output] += 1
    _, slopes = network.backward(faded, record, d_outputs, to_inputs=True)
    credits = [table[0] * at[1:].mean(axis=0) for table, at in zip(tables, slopes, strict=True)]
    return credits, float(outputs[0, output] - outputs[0].mean())
