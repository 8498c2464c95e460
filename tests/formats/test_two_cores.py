"""A large zip is read by two processes, with the same result."""

import gzip
import sys
import zipfile

import pytest

import inkbench as ib
from inkbench.formats import reading


def inkml(number):
    return (
        f'<ink><annotation type="truth">{number}</annotation><trace>0 0, {number} 1</trace></ink>'
    )


@pytest.mark.parametrize("trouble", [None, "an inner archive", "no interpreter"])
def test_two_read_what_one_reads(tmp_path, monkeypatch, trouble):
    with zipfile.ZipFile(tmp_path / "ink.zip", "w") as archive:
        for number in range(10):
            archive.writestr(f"{number}.inkml", inkml(number) if number != 8 else "<ink><trace>")
        if trouble == "an inner archive":
            archive.writestr("z.inkml.gz", gzip.compress(inkml(77).encode()))
    alone, here, one_file = ib.read(tmp_path / "ink.zip"), [], reading.InkFile.load
    monkeypatch.setattr(reading, "_MANY_FILES", 5)
    monkeypatch.setattr(reading.InkFile, "load", lambda *a: (here.append(a[0]), one_file(*a)))
    if trouble == "no interpreter":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    with ib.threads(2):
        shared = ib.read(tmp_path / "ink.zip")
    assert list(shared) == list(alone)
    assert shared.problems == alone.problems != ()
    assert len(here) == {None: 5, "an inner archive": 11, "no interpreter": 10}[trouble]
