"""More than one symbol: context, lines and formulas. Lessons: 14-context, 18-formulas."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "Context": "context.model",
    "Formula": "result",
    "FormulaSymbol": "tree",
    "LayoutModel": "layout.model",
    "Line": "line.reading",
    "NGrams": "ngrams",
    "WrittenFormula": "truth",
    "combine_prediction": "context.rules",
    "cut_apart": "classical.cuts",
    "formulas_of": "truth",
    "latex_of": "spelling",
    "learn_context": "context.training",
    "learn_layout": "layout.training",
    "lesson_expressions": "line.practice",
    "lesson_formulas": "practice",
    "load_context": "context.model",
    "load_layout": "layout.model",
    "mathml_of": "mathml",
    "normal_form": "parsing",
    "parse_baselines": "classical.baselines",
    "practice_expressions": "line.practice",
    "practice_formula": "practice",
    "practice_formulas": "practice",
    "practice_line": "line.practice",
    "predict_in_context": "context.model",
    "read_formula": "reading",
    "read_line": "line.reading",
    "save_context": "context.model",
    "save_layout": "layout.model",
    "score_lines": "line.scores",
    "to_latex": "latex",
    "tree_of": "parsing",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
