"""More than one symbol: grouping strokes, context, n-grams and lines. Lesson: 14-context."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "Context": "context.model",
    "Line": "line.reading",
    "NGrams": "ngrams",
    "combine_prediction": "context.rules",
    "learn_context": "context.training",
    "lesson_expressions": "line.practice",
    "load_context": "context.model",
    "practice_expressions": "line.practice",
    "practice_line": "line.practice",
    "predict_in_context": "context.model",
    "read_line": "line.reading",
    "save_context": "context.model",
    "score_lines": "line.scores",
    "to_latex": "latex",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
