"""The auditor: from a finding to its samples, and from a sample to every view."""

from typing import Any

import ipywidgets as w

from inkbench.dataset import Dataset
from inkbench.debug import Audit, Finding, audit
from inkbench.errors import InkError, check_count
from inkbench.pictures import audit_page
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.picker import Picker, picker_style
from inkwidgets.parts.state import State
from inkwidgets.workbench import Workbench

_SAMPLES = 12
_STYLE = """
.ink-widget .ink-picker button.ink-finding { display: block; width: 100%; text-align: left;
  padding: 5px 10px; margin: 3px 0; border-left: 4px solid #8888; }
.ink-widget .ink-picker button.ink-fault { border-color: #d55e00; }
.ink-widget .ink-audit p { margin: 4px 0; }
"""


class Auditor(InkWidget):
    """Audit a model: click a finding for its evidence, and a sample to open it.

    Lesson: 16-debugging-a-recognizer.

    Parameters
    ----------
    model, data
        A recognizer, a name or a path; and labelled ink, by default generated practice ink.
    findings
        What `audit` returned for them, if that has been run already.
    state
        A state to take the model and data from and to open samples in, such as ``bench.state``.
        Without it the auditor has a `Workbench` of its own, ``auditor.bench``.
    """

    findings: Audit | None = None
    chosen: Finding | None = None

    def __init__(
        self,
        model: Any = None,
        data: Dataset | None = None,
        *,
        findings: Audit | None = None,
        state: State | None = None,
    ) -> None:
        super().__init__()
        if state is not None and (model is not None or data is not None):
            raise InkError("give the auditor either a state or its own model and data, not both")
        data = findings.data if data is None and findings is not None else data
        self.state = state or State(model="math" if model is None else model, data=data)
        self._summary, self._notes = Words(), Words(kind="caption")
        self._list, self._details = Picker(self.guard()(self.select)), Picker(self._open)
        self._again = self.button("Audit again", self.run, "The model or the samples have changed")
        style = w.HTML(f"<style>{audit_page.STYLE}{_STYLE}</style>", layout={"display": "none"})
        head = row(self._summary, self._again)
        self.arrange(picker_style(), style, head, self._list, self._details, self._notes)
        self._audited: tuple[Any, Any] = (None, None)
        with self.guard():
            self.run() if findings is None else self._show(findings)
        self.state.observe(self._offer_again, "revision")
        if state is None and self.chosen is not None and self.chosen.samples:
            self._open(self.chosen.samples[0])
        self.bench = Workbench(state=self.state, tab="Why") if state is None else None
        if self.bench is not None:
            self.children = (*self.children, self.bench)

    def run(self) -> None:
        """Audit the state's present model and samples. Lesson: 16-debugging-a-recognizer."""
        state = self.state
        self._show(audit(state.active_model, state.data, name=state.model_name or None))

    def select(self, place: int) -> None:
        """Show the evidence of finding number ``place``. Lesson: 16-debugging-a-recognizer."""
        if not self.findings:
            raise InkError("there is no finding to show")
        findings = self.findings
        self.chosen = finding = findings[
            check_count("a finding's place", place, 0, len(findings) - 1)
        ]
        examples = finding.examples[:_SAMPLES]
        buttons = [
            self._details.button(
                one.sample, audit_page.example_html(findings, one), data_index=one.sample
            )
            for one in examples
        ]
        caption = audit_page.samples_caption(finding, len(examples))
        self._details.show(
            f'<div class="ink-audit">{finding.evidence._repr_html_()}'
            f"<p>{caption}{' Click one to open it.' * bool(caption)}</p>{''.join(buttons)}</div>"
        )
        self._list.mark(place)

    def scenes(self) -> list[Scene]:
        return [] if self.findings is None else audit_page.audit_scenes(self.findings)

    def _show(self, findings: Audit) -> None:
        self.findings, self.chosen = findings, None
        self._audited = (self.state.active_model, self.state.data)
        self._summary.text, self._notes.text = findings.summary(), " ".join(findings.notes)
        buttons = [
            self._list.button(
                place,
                audit_page.finding_html(finding),
                class_="ink-finding" + " ink-fault" * finding.is_fault,
                data_cause=finding.cause,
            )
            for place, finding in enumerate(findings)
        ]
        self._list.show("".join(buttons))
        self._details.show("")
        if findings:
            self.select(0)
        self._offer_again()

    def _open(self, index: int) -> None:
        with self.guard():
            if self.findings is not None:
                sample = self.findings.data[index]
                self.state.open(sample.ink, sample.label)
                self._details.mark(index)

    def _offer_again(self, _: Any = None) -> None:
        current = self._audited == (self.state.active_model, self.state.data)
        self._again.layout.display = "none" if current else None
