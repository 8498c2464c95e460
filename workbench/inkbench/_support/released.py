"""Old spellings: where names and modules of earlier releases live now.

Only programs written against those releases come here. Our own code uses the new places.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# From a package, to the package that took some of its names, to those names.
_NAMES = {
    "inkbench.combine": {
        "inkbench.formula": "Context Line NGrams combine_prediction learn_context "
        "lesson_expressions load_context practice_expressions practice_line predict_in_context "
        "read_line save_context score_lines to_latex"
    },
    "inkbench.evaluate": {"inkbench.debug": "Case Contrast edit_ink try_stages why"},
    "inkbench.hmm": {"inkbench.vq": "Codebook SoftCodes Step lbg"},
}
_MODULES = {
    "inkbench.combine.context": "inkbench.formula.context.model",
    "inkbench.combine.context_language": "inkbench.formula.context.language",
    "inkbench.combine.context_layout": "inkbench.formula.context.placement",
    "inkbench.combine.context_net": "inkbench.formula.table_net",
    "inkbench.combine.context_rules": "inkbench.formula.context.rules",
    "inkbench.combine.context_training": "inkbench.formula.context.training",
    "inkbench.combine.grouping": "inkbench.formula.grouping.joiner",
    "inkbench.combine.grouping_pairs": "inkbench.formula.grouping.pairs",
    "inkbench.combine.grouping_training": "inkbench.formula.grouping.training",
    "inkbench.combine.line": "inkbench.formula.line.reading",
    "inkbench.combine.line_expressions": "inkbench.formula.expressions",
    "inkbench.combine.line_latex": "inkbench.formula.latex",
    "inkbench.combine.line_practice": "inkbench.formula.line.practice",
    "inkbench.combine.line_scores": "inkbench.formula.line.scores",
    "inkbench.combine.ngrams": "inkbench.formula.ngrams",
    "inkbench.evaluate.cases": "inkbench.debug.cases",
    "inkbench.evaluate.contrast": "inkbench.debug.contrast",
    "inkbench.evaluate.edits": "inkbench.debug.edits",
    "inkbench.evaluate.experiments": "inkbench.experiments",
    "inkbench.evaluate.experiments.maclean": "inkbench.experiments.maclean",
    "inkbench.evaluate.experiments.outcome": "inkbench.experiments.outcome",
    "inkbench.evaluate.experiments.study": "inkbench.experiments.study",
    "inkbench.evaluate.experiments.thoma": "inkbench.experiments.thoma",
    "inkbench.evaluate.experiments.winkler": "inkbench.experiments.winkler",
    "inkbench.evaluate.experiments.xie_hmm": "inkbench.experiments.xie_hmm",
    "inkbench.evaluate.experiments.xie_pruning": "inkbench.experiments.xie_pruning",
    "inkbench.evaluate.experiments.xie_subspace": "inkbench.experiments.xie_subspace",
    "inkbench.evaluate.page": "inkbench.pictures.report_page",
    "inkbench.hmm.cells": "inkbench.vq.cells",
    "inkbench.hmm.codebook": "inkbench.vq.codebook",
    "inkbench.hmm.planes": "inkbench.vq.planes",
    "inkbench.hmm.quantizer": "inkbench.vq.quantizer",
    "inkbench.pictures.colors": "inkbench.pictures.drawing.colors",
    "inkbench.pictures.figures": "inkbench.pictures.drawing.figures",
    "inkbench.pictures.items": "inkbench.pictures.drawing.items",
    "inkbench.pictures.layout": "inkbench.pictures.drawing.layout",
    "inkbench.pictures.painting": "inkbench.pictures.drawing.painting",
    "inkbench.pictures.scene": "inkbench.pictures.drawing.scene",
    "inkbench.recipes.math_elastic": "inkbench.recipes.practice",
    "inkbench.recipes.math_hmm": "inkbench.recipes.math_member",
    "inkwidgets.base": "inkwidgets.parts.base",
    "inkwidgets.board": "inkwidgets.parts.board",
    "inkwidgets.candidates": "inkwidgets.parts.candidates",
    "inkwidgets.collector": "inkwidgets.tools.collector",
    "inkwidgets.controls": "inkwidgets.parts.controls",
    "inkwidgets.corpus_browser": "inkwidgets.tools.corpus_browser",
    "inkwidgets.desk": "inkwidgets.parts.desk",
    "inkwidgets.error_explorer": "inkwidgets.tools.error_explorer",
    "inkwidgets.error_markup": "inkwidgets.tools.error_markup",
    "inkwidgets.file_row": "inkwidgets.parts.file_row",
    "inkwidgets.learning_curve": "inkwidgets.tools.learning_curve",
    "inkwidgets.line_pad": "inkwidgets.tools.line_pad",
    "inkwidgets.pad": "inkwidgets.parts.pad",
    "inkwidgets.picker": "inkwidgets.parts.picker",
    "inkwidgets.state": "inkwidgets.parts.state",
    "inkwidgets.surface": "inkwidgets.parts.surface",
    "inkwidgets.view": "inkwidgets.parts.view",
}


def new_home(package: str, name: str) -> str | None:
    """The package that now holds a name which ``package`` once had."""
    moves = _NAMES.get(package, {})
    return next((home for home, names in moves.items() if name in names.split()), None)


def old_names(package: str) -> list[str]:
    """The names that have left ``package``, which ``import *`` must still give."""
    return " ".join(_NAMES.get(package, {}).values()).split()


class _OldModules:
    """An import hook that answers for a module's old path with the module itself."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _MODULES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_MODULES[module.__name__])


# First, or the modules of a moved package would be found by its path and run a second time.
sys.meta_path.insert(0, _OldModules())
