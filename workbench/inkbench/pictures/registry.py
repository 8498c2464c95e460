"""Which picture each type of result has. `inkbench._support.display` asks here."""

from functools import singledispatch
from typing import Any

from inkbench.combine.confidence import Calibration
from inkbench.corpora.difference import Difference
from inkbench.dataset import Dataset
from inkbench.debug.auditing.findings import Audit
from inkbench.debug.changes import Change
from inkbench.debug.contrast import Contrast
from inkbench.debug.neighbours import Neighbours
from inkbench.decompose import Decomposition
from inkbench.errors import InkError
from inkbench.evaluate.report import Report
from inkbench.explanation import Explanation
from inkbench.formula.line.reading import Line
from inkbench.formula.result import Formula
from inkbench.ink import Ink
from inkbench.matching import Funnel
from inkbench.pictures import corpus, elements, inks, line, pruning, reliability, stages, why
from inkbench.pictures.audit_page import audit_page
from inkbench.pictures.difference import difference_scenes
from inkbench.pictures.drawing.figures import to_figure, to_png
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.evidence import evidence_scenes
from inkbench.pictures.formula import formula_scenes
from inkbench.pictures.report_page import report_page
from inkbench.preprocess import Trace


@singledispatch
def scenes(result: Any) -> list[Scene]:
    raise InkError(f"a {type(result).__name__} has no picture")


@singledispatch
def html(result: Any, **options: Any) -> str:
    raise InkError(f"a {type(result).__name__} has no page")


def figure(result: Any, theme: str) -> Any:
    return to_figure(scenes(result), theme=theme)


def png(result: Any) -> bytes:
    return to_png(scenes(result))


scenes.register(Calibration, reliability.reliability_scenes)
scenes.register(Change, why.change_scenes)
scenes.register(Contrast, why.contrast_scenes)
scenes.register(Dataset, lambda data: [corpus.contact_sheet(data)])
scenes.register(Decomposition, elements.scenes)
scenes.register(Difference, difference_scenes)
scenes.register(Explanation, lambda told: evidence_scenes(told.evidence, told.label))
scenes.register(Formula, formula_scenes)
scenes.register(Funnel, pruning.funnel_scenes)
scenes.register(Ink, lambda ink: [inks.ink_scene(ink, size=(180, 180))])
scenes.register(Line, lambda read: [line.line_scene(read)])
scenes.register(Neighbours, why.neighbour_scenes)
scenes.register(Trace, stages.trace_scenes)

html.register(Audit, audit_page)
html.register(Dataset, corpus.summary_html)
html.register(Report, report_page)
