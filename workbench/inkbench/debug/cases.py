"""A case: one ink with the model and the settings that it was seen under."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from inkbench._support.files import PathLike, atomic_write
from inkbench.alphabet import ALPHABETS
from inkbench.combine.baseline import OnRules
from inkbench.errors import InkError, check_choice, check_number
from inkbench.explanation import Explanation
from inkbench.ink import Ink, as_ink
from inkbench.practice import practice_ink
from inkbench.recognizer import Recognizer
from inkbench.registry import RECOGNIZERS, make
from inkbench.storage import load

FORMAT, FORMAT_VERSION = "inkbench-case", 2
MAX_BYTES = 8 << 20
_WIDTH = 86


@dataclass(frozen=True)
class Case:
    """Everything needed to see one answer again. Lesson: 16-debugging-a-recognizer.

    Attributes
    ----------
    model
        A name or path for `inkbench.load`; or a recognizer's name, which is trained on practice
        ink; or empty if the model had no name.
    stage_changes
        As for `Recognizer.with_stages`.
    label, truth
        The class that was being explained, and the right answer; either may be None.
    alphabet, rules
        A name for `Recognizer.only`, and a baseline and an x-height for `OnRules`; or None.
    """

    ink: Ink
    model: str = "math"
    stage_changes: Mapping[str, Any] = field(default_factory=dict)
    label: Any = None
    truth: Any = None
    alphabet: str | None = None
    rules: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.model, str):
            raise InkError(f"a case holds a model's name, not a {type(self.model).__name__}")
        if not isinstance(self.stage_changes, Mapping):
            raise InkError("a case's stage changes must map settings to values")
        changes = {str(key): _plain(value) for key, value in self.stage_changes.items()}
        object.__setattr__(self, "ink", as_ink(self.ink))
        object.__setattr__(self, "stage_changes", changes)
        for name in ("label", "truth"):
            object.__setattr__(self, name, _plain(getattr(self, name)))
            if not isinstance(getattr(self, name), str | int | None):
                raise InkError(f"a case's {name} must be text, a whole number or None")
        check_choice("a case's alphabet", self.alphabet, [None, *ALPHABETS])
        if self.rules is not None:
            if not isinstance(self.rules, tuple | list) or len(self.rules) != 2:
                raise InkError("a case's rules are a baseline and an x-height")
            object.__setattr__(self, "rules", tuple(check_number("a rule", r) for r in self.rules))

    def explain(self, model: Recognizer | None = None) -> Explanation:
        """Run the case on its own model, or on another. Lesson: 16-debugging-a-recognizer."""
        if model is None and not self.model:
            raise InkError("this case names no model: pass one")
        if model is None and self.model in RECOGNIZERS:
            data = practice_ink()
            model = make(self.model).fit(data.inks, data.labels)
        model = load(self.model) if model is None else model
        return self._adjusted(model).explain(self.ink, self.label)

    def _adjusted(self, model: Recognizer) -> Recognizer:
        model = model.with_stages(**self.stage_changes)
        model = model if self.alphabet is None else model.only(self.alphabet)
        return model if self.rules is None else OnRules(model, *self.rules)

    def to_bytes(self) -> bytes:
        """The content of the case's file, which is JSON. Lesson: 16-debugging-a-recognizer."""
        channels = {key: getattr(self.ink, key) for key in ("strokes", "times", "pressures")}
        ink = {key: value and [part.tolist() for part in value] for key, value in channels.items()}
        document = {"format": FORMAT, "version": FORMAT_VERSION, **vars(self)}
        if self.alphabet is None and self.rules is None:  # Earlier releases can then open it.
            document["version"] = 1
            del document["alphabet"], document["rules"]
        content = json.dumps(document | {"ink": ink | {"hidden": self.ink.hidden}}).encode()
        if len(content) > MAX_BYTES:
            raise InkError(f"the case is larger than the limit of {MAX_BYTES >> 20} MiB")
        return content

    @classmethod
    def from_bytes(cls, content: bytes) -> "Case":
        """The case in a file's content. No model is loaded. Lesson: 16-debugging-a-recognizer."""
        if len(content) > MAX_BYTES:
            raise InkError(f"the case is larger than the limit of {MAX_BYTES >> 20} MiB")
        try:
            document = json.loads(content)
            if not isinstance(document, dict) or document.get("format") != FORMAT:
                raise InkError("it is not an Inkbench case")
            if document["version"] > FORMAT_VERSION:
                raise InkError(f"it has format version {document['version']}: upgrade Inkbench")
            fields = (document[key] for key in ("model", "stage_changes", "label", "truth"))
            return cls(Ink(**document["ink"]), *fields, *map(document.get, ("alphabet", "rules")))
        except InkError:
            raise
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            raise InkError(f"it is damaged, or not an Inkbench case ({error})") from error

    def save(self, path: PathLike) -> None:
        """Write the case atomically. Lesson: 16-debugging-a-recognizer."""
        content = self.to_bytes()
        with atomic_write(path) as file:
            file.write(content)

    @classmethod
    def load(cls, path: PathLike) -> "Case":
        """Read a saved case. Lesson: 16-debugging-a-recognizer."""
        try:
            with Path(path).expanduser().open("rb") as file:
                return cls.from_bytes(file.read(MAX_BYTES + 1))
        except OSError as error:
            raise InkError(f"cannot read {path}: {error.strerror}") from error
        except InkError as error:
            raise InkError(f"cannot open {path}: {error}") from error

    def to_python(self, expected: Any = None) -> str:
        """A pytest test that the best answer is ``expected``, by default `truth` or else `label`.

        Lesson: 16-debugging-a-recognizer.
        """
        wanted = next((x for x in (expected, self.truth, self.label) if x is not None), None)
        if wanted is None:
            raise InkError("a test needs the right answer: pass expected")
        body = self._model_lines()
        if self.stage_changes:
            body.append(f"model = model.with_stages(**{self.stage_changes!r})")
        if self.alphabet is not None:
            body.append(f"model = model.only({self.alphabet!r})")
        if self.rules is not None:
            body += [
                "from inkbench.combine import OnRules",
                f"model = OnRules(model, *{self.rules})",
            ]
        body += [
            *_ink_lines(self.ink),
            f"assert model.recognize(ink)[0].label == {_plain(wanted)!r}",
        ]
        return "import inkbench as ib\n\n\ndef test_case():\n" + "".join(f"    {x}\n" for x in body)

    def _model_lines(self) -> list[str]:
        if self.model in RECOGNIZERS:
            return [
                "data = ib.practice_ink()  # If it was trained on other ink, read that here.",
                f"model = ib.make({self.model!r}).fit(data.inks, data.labels)",
            ]
        if self.model:
            return [f"model = ib.load({self.model!r})"]
        return [
            "model = ib.load('my.inkmodel')  # The model had no name: save it, or build it here."
        ]


def _ink_lines(ink: Ink) -> list[str]:
    lines = ["ink = ib.Ink(["]
    for stroke in ink.tolist():
        points = [f"({', '.join(repr(v).removesuffix('.0') for v in point)})" for point in stroke]
        step = max(_WIDTH // (max(map(len, points)) + 2), 1)
        rows = [", ".join(points[start : start + step]) for start in range(0, len(points), step)]
        lines += ["    [", *(f"        {row}," for row in rows), "    ],"]
    extras = f", hidden={list(ink.hidden)}" if any(ink.hidden) else ""
    if ink.pressures is not None and ink.times is None:
        extras += f", pressures={[stroke.tolist() for stroke in ink.pressures]}"
    return [*lines, f"]{extras})"]


def _plain(value: Any) -> Any:
    """A value that JSON and Python source both hold exactly."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, list | tuple | np.ndarray):
        return tuple(map(_plain, value))
    if isinstance(value, str | int | None) or (isinstance(value, float) and np.isfinite(value)):
        return value
    raise InkError(f"a case holds text and finite numbers, not {value!r}")
