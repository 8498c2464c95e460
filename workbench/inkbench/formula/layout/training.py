"""Learning a `LayoutModel` from formulas whose trees are known."""

from collections import Counter
from importlib.util import find_spec

import numpy as np

from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_count
from inkbench.formula.context.model import Context, as_context
from inkbench.formula.layout.examples import FOLDS, sources
from inkbench.formula.layout.grammar import Grammar
from inkbench.formula.layout.model import LayoutModel
from inkbench.formula.layout.variation import Variations
from inkbench.formula.spelling import latex_of
from inkbench.formula.truth import formulas_of
from inkbench.nets import MLPRecognizer

_QUICK = MLPRecognizer(layers=(256,), epochs=4, validation=0.0, learning_rate=0.004)


def learn_layout(
    data: Dataset,
    *,
    context: Context | None = None,
    epochs: int = 40,
    seed: int = 0,
) -> LayoutModel:
    """Learn how symbols lie to each other. It needs PyTorch: ``pip install inkbench[torch]``.

    The result serves any recognizer, and reads without PyTorch. Lesson: 19-learning-layout.

    Parameters
    ----------
    data
        Symbols with their layout trees, as `read` gives for CROHME's files or for InkML with
        label graphs. Formulas that do not make one tree are passed over.
    context
        Its joiner proposes the groups of strokes. By default the bundled one; `learn_context`
        learns another.
    """
    check_count("epochs", epochs)
    check_count("seed", seed, 0)
    joiner = as_context(context).joiner
    formulas = [formula for formula in formulas_of(data) if formula.has_tree and formula.is_sound]
    if len(formulas) < FOLDS:
        raise InkError(
            f"a layout model is learned from at least {FOLDS} formulas with their layout trees, "
            f"and the dataset has {len(formulas)}"
        )
    if find_spec("torch") is None:
        raise InkError("learning a layout model needs PyTorch: pip install 'inkbench[torch]'")
    from inkbench.formula.layout.descent import descend

    counts = Counter(symbol.label for formula in formulas for symbol in formula.symbols)
    classes = sorted(counts)
    examples = sources(formulas, classes, joiner, _QUICK, seed)
    network = descend(Variations(examples, classes, np.random.default_rng(seed)), epochs, seed)
    distinct = {latex_of(formula.symbols): formula.symbols for formula in formulas}
    grammar = Grammar.count(distinct.values(), classes)
    return LayoutModel(classes, np.array([*map(counts.get, classes)]), network, grammar, joiner)
