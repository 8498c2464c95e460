"""Training and testing over folds, for one model or for a grid of settings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.model_selection import ParameterGrid

from inkbench._support.arrays import Array
from inkbench._support.estimators import clone
from inkbench._support.files import PathLike
from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_choice
from inkbench.evaluate.answers import Answers, answer, objects
from inkbench.evaluate.comparison import compare
from inkbench.evaluate.look_alikes import Merge, merged_names
from inkbench.evaluate.parts import run_parts
from inkbench.evaluate.protocols import PROTOCOLS, Folds
from inkbench.evaluate.report import Report
from inkbench.evaluate.samples import labelled
from inkbench.evaluate.scoring import name_of, report_of
from inkbench.evaluate.table import Rate, Table
from inkbench.recognizer import Recognizer


def cross_validate(
    model: Any,
    data: Any,
    protocol: str | Folds = "unknown-writer",
    *,
    merge: Merge = False,
    name: str | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    resume: PathLike | None = None,
) -> Report:
    """Train a fresh copy of ``model`` for each fold, and report on all the tests together.

    Parameters
    ----------
    protocol
        ``"known-writer"``, ``"unknown-writer"``, ``"writer-dependent"``, or `Folds` of this data.
    merge, name
        As in `evaluate`.
    jobs
        How many folds run at once, each in a process; -1 is one for each core.
    cluster
        The address of a Dask scheduler whose workers have Inkbench.
    resume
        A folder that keeps each finished fold. A later run takes from it the folds whose data and
        settings are the same.

    Notes
    -----
    The result depends on none of the last three. Lesson: 15-evaluating-honestly.
    """
    running: dict[str, Any] = {"jobs": jobs, "cluster": cluster, "resume": resume}
    return reports_of({name or name_of(model): model}, data, protocol, merge, **running)[0]


@dataclass(frozen=True, eq=False, repr=False)
class Grid:
    """The outcome of `grid_search`: a report for each combination of ``settings``."""

    settings: list[dict[str, Any]]
    reports: list[Report]

    @property
    def best(self) -> dict[str, Any]:
        """The settings with the highest top-1."""
        return self.settings[int(np.argmax([report.top() for report in self.reports]))]

    def summary(self) -> Table:
        """Each combination, tested against the best. Lesson: 15-evaluating-honestly."""
        ranking = sorted(self.reports, key=lambda report: -report.top())
        rows = [
            (each.name, Rate(each.top()), Rate(each.class_mean), compare(each, ranking[0]).p_value)
            for each in ranking
        ]
        warning = "The best was chosen on these samples, so measure it again on others."
        columns = ("settings", "top-1", "class mean", "p against the best")
        return Table("Grid search", columns, rows, " ".join([*ranking[0].notes, warning]))

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


def grid_search(
    model: Any,
    grid: Mapping[str, Sequence[Any]] | Sequence[Mapping[str, Sequence[Any]]],
    data: Any,
    protocol: str | Folds = "unknown-writer",
    *,
    merge: Merge = False,
    jobs: int | None = None,
    cluster: str | None = None,
    resume: PathLike | None = None,
) -> Grid:
    """`cross_validate` every combination in ``grid``, such as ``{"points": [16, 32]}``.

    Names are scikit-learn's, so ``"pipeline__smooth__enabled"`` reaches the preprocessing.
    Lesson: 15-evaluating-honestly.
    """
    try:
        settings = list(ParameterGrid(grid))
        models = [_untrained(model).set_params(**chosen) for chosen in settings]
    except (TypeError, ValueError) as error:
        raise InkError(f"the grid cannot be used: {error}") from error
    if not settings:
        raise InkError("the grid is empty")
    names = [", ".join(f"{k}={v!r}" for k, v in each.items()) or "defaults" for each in settings]
    names = [f"{name} ({n + 1})" if name in names[:n] else name for n, name in enumerate(names)]
    running: dict[str, Any] = {"jobs": jobs, "cluster": cluster, "resume": resume}
    named = dict(zip(names, models, strict=True))
    return Grid(settings, reports_of(named, data, protocol, merge, **running))


def reports_of(
    models: Mapping[str, Any],
    data: Any,
    protocol: str | Folds,
    merge: Merge = False,
    **running: Any,
) -> list[Report]:
    """Cross-validate several models in one run. ``running`` is as for `run_parts`."""
    folds, names = _checked_folds(data, protocol), merged_names(merge)
    shared = InkBatch.of(data.inks), list(data.labels), names
    parts = [(_untrained(model), *split) for model in models.values() for split in folds]
    results = run_parts(_fold, shared, parts, **running)

    tested = np.concatenate([test for _, test in folds])
    order = np.argsort(tested, kind="stable")
    numbers = np.repeat(np.arange(len(folds)), [len(test) for _, test in folds])
    more: dict[str, Any] = {"protocol": folds.protocol, "folds": numbers[order]}
    reports = []
    for place, name in enumerate(models):
        own = results[place * len(folds) : (place + 1) * len(folds)]
        answers = Answers(*(column[order] for column in Answers.joined(own)))
        reports.append(report_of(name, data, tested[order], answers, names, folds.notes, **more))
    return reports


def _fold(shared: Any, model: Any, train: Array, test: Array) -> tuple[Array, ...]:
    batch, labels, names = shared
    labels = objects(labels)
    inks = batch.take(train) if isinstance(model, Recognizer) else list(batch.take(train))
    trained = clone(model)
    trained.fit(inks, labels[train].tolist())
    return tuple(answer(trained, batch.take(test), labels[test].tolist(), names))


def _untrained(model: Any) -> Any:
    if isinstance(model, type) or not hasattr(model, "get_params"):
        raise InkError(f"expected a recognizer such as inkbench.make('elastic'), not {model!r}")
    return clone(model)


def _checked_folds(data: Any, protocol: str | Folds) -> Folds:
    if not isinstance(protocol, Folds):
        check_choice("protocol", protocol, PROTOCOLS)
        return PROTOCOLS[protocol](data)
    usable = np.array(labelled(data)[0])
    if not len(protocol):
        raise InkError("there are no folds")
    for number, (train, test) in enumerate(protocol, start=1):
        if not len(test) or not np.isin(np.concatenate([train, test]), usable).all():
            raise InkError(f"fold {number} does not name labelled samples of this data")
        if np.isin(test, train).any():
            raise InkError(f"fold {number} tests samples that it trains on")
    return protocol
