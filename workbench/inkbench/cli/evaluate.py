"""inkbench evaluate"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from inkbench.cli import _formulas
from inkbench.cli._models import open_model
from inkbench.cli._reading import (
    Columns,
    Decimal,
    Encoding,
    Paths,
    Strict,
    YAxis,
    read_paths,
    warn_of,
)
from inkbench.cli._shared import AsJson, Only, check_writable, held_to, print_json
from inkbench.errors import InkError

_FOLDS = "Cross-validation"


def command(
    paths: Paths,
    model: Annotated[
        str | None,
        typer.Option(help="A model, as for recognize.", show_default="math"),
    ] = None,
    only: Only = None,
    context: Annotated[
        bool, typer.Option("--context", help="Use size, place and recognised neighbours.")
    ] = False,
    merge: Annotated[
        bool, typer.Option("--merge", help="Count look-alikes such as 0, o and O as one.")
    ] = False,
    against: Annotated[
        str | None, typer.Option(help="An earlier model or recognizer, for a paired test.")
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="List every confusion, symbol and writer.")
    ] = False,
    shards: Annotated[
        bool, typer.Option("--shards", help="Take a folder's Parquet files one at a time.")
    ] = False,
    y_axis: YAxis = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    columns: Columns = None,
    strict: Strict = False,
    as_json: AsJson = False,
    html: Annotated[Path | None, typer.Option(help="Also write one self-contained page.")] = None,
    formula: _formulas.AsFormula = False,
    method: _formulas.Method = None,
    layout: _formulas.Layout = None,
    lg: _formulas.LabelGraphs = None,
    true_symbols: _formulas.TrueSymbols = False,
    recognizer: Annotated[
        str | None,
        typer.Option(
            help="Train NAME or NAME:PRESET on folds of the ink, in place of --model.",
            rich_help_panel=_FOLDS,
        ),
    ] = None,
    protocol: Annotated[
        str | None,
        typer.Option(
            help="known-writer, unknown-writer or writer-dependent.",
            show_default="unknown-writer",
            rich_help_panel=_FOLDS,
        ),
    ] = None,
    folds: Annotated[int | None, typer.Option(help="How many.", rich_help_panel=_FOLDS)] = None,
    jobs: Annotated[
        int | None,
        typer.Option(help="Folds or shards at once; -1: every core.", rich_help_panel=_FOLDS),
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(help="A Dask scheduler's address.", rich_help_panel=_FOLDS)
    ] = None,
    resume: Annotated[
        Path | None,
        typer.Option(help="A folder for finished parts.", rich_help_panel=_FOLDS),
    ] = None,
) -> None:
    """Measure a model on labelled ink, or cross-validate a recognizer."""
    from inkbench._support.files import atomic_write
    from inkbench.evaluate import compare, evaluate, evaluate_shards

    read = partial(
        read_paths,
        paths,
        strict=strict,
        y_axis=y_axis,
        encoding=encoding,
        decimal=decimal,
        columns=columns,
    )
    running = {"jobs": jobs, "cluster": cluster, "resume": resume}
    if html is not None:
        check_writable(html)
    if shards and (recognizer or context or len(paths) > 1):
        raise InkError("--shards takes one folder, and no --recognizer or --context")
    if formula:
        others = {"merge": merge, "against": against, "recognizer": recognizer, "folds": folds}
        _formulas.refuse("does not go with --formula", protocol=protocol, **others, **running)
        options = _formulas.reading_options(model, only, method, layout)
        options["true_symbols"] = true_symbols
        return _formulas.evaluate(read(), options, lg, html, full=full, as_json=as_json)
    _formulas.refuse(
        "needs --formula", method=method, layout=layout, lg=lg, true_symbols=true_symbols
    )
    if recognizer is None:
        for option, value in {"protocol": protocol, "folds": folds, **running}.items():
            if value is not None and not (shards and option in running):
                other = ", or --shards for a folder of Parquet" * (option in running)
                raise InkError(f"--{option} is for cross-validation: add --recognizer NAME{other}")
        chosen = "math" if model is None else model
        names = [name for name in (chosen, against) if name is not None]
        models = [(name, held_to(open_model(name), only)) for name in names]
        if shards:
            options = {"merge": merge, **running, **read.keywords}
            reports = [evaluate_shards(m, paths[0], name=n, **options) for n, m in models]
            warn_of(reports[0].data)
        else:
            data = read()
            reports = [evaluate(m, data, merge=merge, context=context, name=n) for n, m in models]
    elif model is not None or context or only is not None:
        raise InkError(
            "--recognizer trains its own models, so it takes no --model or --context, nor --only"
        )
    else:
        names = [name for name in (recognizer, against) if name is not None]
        reports = _cross_validated(names, read, protocol, folds, merge, running)

    report = reports[0]
    comparison = compare(reports[-1], report) if against else None
    if as_json:
        extra = {"comparison": comparison.to_dict()} if comparison else {}
        print_json(report.to_dict() | extra)
    else:
        tables = report.tables()
        if comparison:
            tables[1:1] = [comparison.summary(), comparison.per_class()]
        shown = [table if full else table.head(8) for table in tables if table.rows]
        typer.echo("\n\n".join(map(str, shown)))
    if html is not None:
        from inkbench.pictures.report_page import report_page

        with atomic_write(html) as file:
            file.write(report_page(report, comparison).encode(errors="backslashreplace"))


def _cross_validated(
    names: list[str],
    read: Callable[[], Any],
    protocol: str | None,
    folds: int | None,
    merge: bool,
    running: dict[str, Any],
) -> list[Any]:
    import inkbench as ib
    from inkbench.errors import check_choice
    from inkbench.evaluate.folds import reports_of
    from inkbench.evaluate.protocols import PROTOCOLS

    protocol = protocol or "unknown-writer"
    check_choice("--protocol", protocol, PROTOCOLS)
    models = {}
    for name in names:
        kind, _, preset = name.partition(":")
        models[name] = ib.make(kind, preset=preset or None)
    data = read()
    chosen = PROTOCOLS[protocol](data) if folds is None else PROTOCOLS[protocol](data, folds)
    return reports_of(models, data, chosen, merge, **running)
