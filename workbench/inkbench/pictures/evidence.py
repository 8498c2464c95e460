"""The picture of each kind of evidence."""

from inkbench.explanation import Evidence
from inkbench.pictures import (
    chaincode,
    deformable,
    direction_element,
    elastic,
    greedy,
    hmm,
    net,
    rules,
    scores,
    stroke_features,
    subspace,
    votes,
)
from inkbench.pictures.drawing.scene import Scene

# Each module has scenes(evidence, label), and may have steps(evidence).
_PICTURES = {
    "chaincode": chaincode,
    "deformable": deformable,
    "direction_element": direction_element,
    "elastic": elastic,
    "greedy": greedy,
    "hmm": hmm,
    "net": net,
    "rules": rules,
    "scores": scores,
    "stroke_features": stroke_features,
    "subspace": subspace,
    "votes": votes,
}


def evidence_scenes(evidence: Evidence, label: str, step: int | None = None) -> list[Scene]:
    """A recognizer's evidence for one class, in that recognizer's own terms.

    ``step`` chooses a moment of a method that has `evidence_steps`; the default is its last.
    """
    module = _PICTURES[evidence.picture]
    chosen = {} if step is None or evidence_steps(evidence) is None else {"step": step}
    return list(module.scenes(evidence, str(label), **chosen))


def evidence_steps(evidence: Evidence) -> tuple[str, int] | None:
    """What the steps of this evidence are called and the last of them, if it has any."""
    module = _PICTURES[evidence.picture]
    return module.steps(evidence) if hasattr(module, "steps") else None
