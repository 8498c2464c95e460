"""``inkbench recognize``."""

from typing import Annotated

import typer

from inkbench._support.failures import naming_samples
from inkbench.cli import _formulas
from inkbench.cli._models import open_model
from inkbench.cli._reading import Columns, Decimal, Encoding, Paths, Strict, YAxis, read_paths
from inkbench.cli._shared import AsJson, Model, Only, compile_notice, held_to, print_json
from inkbench.errors import check_count


def command(
    paths: Paths,
    model: Model = "math",
    top: Annotated[int, typer.Option(help="How many candidates to give.")] = 5,
    only: Only = None,
    formula: _formulas.AsFormula = False,
    method: _formulas.Method = None,
    layout: _formulas.Layout = None,
    lg: _formulas.LabelGraphs = None,
    y_axis: YAxis = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    columns: Columns = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    """Rank the candidates for every symbol in some ink files, or read their formulas."""
    check_count("--top", top)
    if formula:
        options = _formulas.reading_options(model, only, method, layout)
    else:
        _formulas.refuse("needs --formula", method=method, layout=layout, lg=lg)
        recognizer = held_to(open_model(model), only)
    data = read_paths(
        paths, strict=strict, y_axis=y_axis, encoding=encoding, decimal=decimal, columns=columns
    )
    if formula:
        return _formulas.recognize(data, options, top, lg, as_json)
    with compile_notice(), naming_samples(data.inks, data.files):
        rankings = recognizer.recognize_all(data.inks, top)
    samples = list(zip(data, rankings, strict=True))
    if as_json:
        print_json(
            [
                {
                    "file": sample.file,
                    "index": sample.place.index if sample.place else None,
                    "label": sample.label,
                    "candidates": [candidate._asdict() for candidate in candidates],
                }
                for sample, candidates in samples
            ]
        )
        return
    for sample, candidates in samples:
        where = f"{sample.file}[{sample.place.index}]" if sample.place else sample.file
        truth = "" if sample.label is None else f" (labelled {sample.label})"
        print(f"{where}{truth}:", "   ".join(f"{name} {p:.1%}" for name, p in candidates))
