"""What ``recognize``, ``evaluate`` and ``train`` do with ``--formula``."""

from dataclasses import asdict
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Annotated, Any

import typer

from inkbench.cli._shared import compile_notice, held_to, print_json, warn
from inkbench.errors import InkError, check_choice

if TYPE_CHECKING:
    from inkbench.dataset import Dataset

_PANEL = "Formulas"
AsFormula = Annotated[
    bool, typer.Option("--formula", help="Work on whole formulas.", rich_help_panel=_PANEL)
]
Method = Annotated[
    str | None,
    typer.Option(
        help="learned, cuts or baselines.", show_default="learned", rich_help_panel=_PANEL
    ),
]
Layout = Annotated[
    Path | None, typer.Option(help="A layout model of your own.", rich_help_panel=_PANEL)
]
LabelGraphs = Annotated[
    Path | None,
    typer.Option("--lg", help="A folder for CROHME label graphs.", rich_help_panel=_PANEL),
]
TrueSymbols = Annotated[
    bool,
    typer.Option("--true-symbols", help="Measure the layout alone.", rich_help_panel=_PANEL),
]


def refuse(reason: str, **options: Any) -> None:
    """Fail if any of these options was given."""
    for name, value in options.items():
        if value is not None and value is not False:
            raise InkError(f"--{name.replace('_', '-')} {reason}")


def reading_options(
    model: str | None, only: str | None, method: Any, layout: Any
) -> dict[str, Any]:
    from inkbench.cli._models import open_model
    from inkbench.formula import load_layout
    from inkbench.formula.reading import METHODS, default_model

    check_choice("--method", method or "learned", METHODS)
    recognizer = default_model() if model in (None, "math") else open_model(str(model))
    return {
        "model": held_to(recognizer, only),
        "method": method or "learned",
        "layout": load_layout(layout),
    }


def recognize(
    data: "Dataset", options: dict[str, Any], top: int, folder: Path | None, as_json: bool
) -> None:
    from inkbench._support.progress import progress
    from inkbench.evaluate.table import printable
    from inkbench.formula import formulas_of, read_formula

    found, refusals = [], []
    with compile_notice():
        for written in progress(formulas_of(data), "Reading formulas"):
            try:
                found.append((written, read_formula(written.ink, **options)))
            except InkError as error:
                refusals.append(f"{written.file}: {error}")
    if not found:
        raise InkError(refusals[0])
    for refusal in refusals:
        warn(refusal)
    if folder is not None:
        _write_graphs(found, folder)
    if as_json:
        print_json([_record(written, formula, top) for written, formula in found])
        return
    for written, formula in found:
        truth = f" (labelled {written.latex})" if written.latex else ""
        print(printable(f"{written.file}{truth}: {formula.latex}"))


def evaluate(
    data: "Dataset",
    options: dict[str, Any],
    folder: Path | None,
    page: Path | None,
    *,
    full: bool,
    as_json: bool,
) -> None:
    from inkbench._support.files import atomic_write
    from inkbench.evaluate import evaluate_formulas

    with compile_notice():
        report = evaluate_formulas(data=data, **options)
    if as_json:
        print_json(report.to_dict())
    else:
        shown = [table if full else table.head(8) for table in report.tables() if table.rows]
        typer.echo("\n\n".join(map(str, shown)))
    if folder is not None:
        _write_graphs([(r.written, r.read) for r in report.results if r.read], folder)
    if page is not None:
        head = '<!doctype html><meta charset="utf-8"><title>Formulas</title>'
        body = "".join(table._repr_html_() for table in report.tables())
        with atomic_write(page) as file:
            file.write((head + body).encode(errors="backslashreplace"))


def train(data: "Dataset", options: dict[str, Any], output: Path, as_json: bool) -> None:
    from inkbench.formula import learn_layout, save_layout

    for name in options:
        check_choice("an option of the layout model", name, ("epochs", "seed"))
    with compile_notice():
        layout = learn_layout(data, **options)
    save_layout(layout, output)
    symbols, classes = int(layout.counts.sum()), len(layout.classes)
    if as_json:
        print_json({"layout": str(output), "samples": symbols, "classes": classes})
    else:
        print(f"Trained a layout model on {symbols:,} samples of {classes} symbols: {output}")


def _record(written: Any, formula: Any, top: int) -> dict[str, Any]:
    others = formula.alternatives[: top - 1]
    return {
        "file": written.file,
        "label": written.latex or None,
        "latex": formula.latex,
        "mathml": formula.mathml,
        "symbols": [asdict(symbol) for symbol in formula.symbols],
        "score": formula.score,
        "parts": formula.parts,
        "alternatives": [{"latex": other.latex, "score": other.score} for other in others],
    }


def _write_graphs(found: list[tuple[Any, Any]], folder: Path) -> None:
    """Each graph has its ink file's name, as the competition's tools expect."""
    from inkbench._support.files import atomic_write
    from inkbench.formats.label_graphs import READING_MARK

    texts: dict[str, str] = {}
    for written, formula in found:
        name = stem = PurePosixPath(written.file or "formula").stem
        while name in texts:
            name = f"{stem}-{len(texts)}" if name == stem else name + "_"
        texts[name] = READING_MARK + formula.label_graph(written.traces)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # The graphs that are there may be a corpus's ground truth.
        for path in (folder / f"{name}.lg" for name in texts):
            if path.exists() and not path.read_bytes().startswith(READING_MARK.encode()):
                raise InkError(f"{path} was not written by Inkbench: choose another folder")
    except OSError as error:
        raise InkError(f"cannot write to {folder}: {error.strerror}") from error
    for name, text in texts.items():
        with atomic_write(folder / f"{name}.lg") as file:
            file.write(text.encode())
