"""``inkbench train``."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

import inkbench as ib
from inkbench.cli import _formulas
from inkbench.cli._reading import Columns, Decimal, Encoding, Paths, Strict, YAxis, read_paths
from inkbench.cli._shared import AsJson, check_writable, compile_notice, print_json, warn


def command(
    paths: Paths,
    output: Annotated[Path, typer.Option("--output", "-o", help="The model file to write.")],
    recognizer: Annotated[str, typer.Option(help="Such as elastic, hmm or tdnn.")] = "elastic",
    preset: Annotated[str | None, typer.Option(help="A paper's settings, such as xie.")] = None,
    option: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="An option of the recognizer; can be repeated."),
    ] = None,
    formula: _formulas.AsFormula = False,
    y_axis: YAxis = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    columns: Columns = None,
    strict: Strict = False,
    as_json: AsJson = False,
) -> None:
    """Train a recognizer on labelled ink, and save it; with --formula, a layout model."""
    settings = dict(map(_setting, option or ()))
    if formula:
        others = {"recognizer": recognizer != "elastic", "preset": preset}
        _formulas.refuse("does not go with --formula", **others)
    else:
        model = ib.make(recognizer, preset=preset).set_params(**settings)
    check_writable(output)
    everything = read_paths(
        paths, strict=strict, y_axis=y_axis, encoding=encoding, decimal=decimal, columns=columns
    )
    if formula:
        return _formulas.train(everything, settings, output, as_json)
    data = everything[[i for i, label in enumerate(everything.labels) if label is not None]]
    if not len(data):
        raise ib.InkError(f"none of the {len(everything)} samples has a label to learn")
    if unlabelled := len(everything) - len(data):
        warn(f"{unlabelled} samples have no label and are left out")
    with compile_notice():
        ib.save(model.fit(data.inks, data.labels), output)
    classes = len(model.classes_)
    if as_json:
        summary = {"recognizer": recognizer, "samples": len(data), "classes": classes}
        print_json({"model": str(output), **summary, "unlabelled": unlabelled})
    else:
        print(f"Trained {recognizer} on {len(data):,} samples of {classes} symbols: {output}")


def _setting(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ib.InkError(f"--option takes NAME=VALUE, not {text}")
    try:
        return name, json.loads(value.lower() if value in ("True", "False") else value)
    except ValueError:
        return name, value
