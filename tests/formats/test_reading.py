"""What holds for every format: encodings, archives, limits, and damage."""

import bz2
import gzip
import io
import lzma
import os
import random
import shutil
import subprocess
import tarfile
import tracemalloc
import unicodedata
import zipfile
from pathlib import Path

import numpy as np
import pytest

import inkbench as ib
from inkbench.formats import Limits, read_bytes
from inkbench.formats._packing import decompress
from support.ink_files import FILES, INKML, contents, zipped

AS_SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "one stray byte": lambda text: text.encode().replace("ñ".encode(), b"\xf1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "fenced": lambda text: f"```\n{text}\n```\n".encode(),
    "from a mac": lambda text: zipped(
        {"A.TXT": text, "__MACOSX/._A.TXT": b"\0\5", ".DS_Store": b"\0"}
    ),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def tarred(files):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w") as archive:
        for name, text in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(text.encode())
            archive.addfile(entry, io.BytesIO(text.encode()))
    return content.getvalue()


@pytest.mark.parametrize("name", FILES)
def test_a_file_as_people_save_it_reads_like_a_clean_one(name):
    clean = read_bytes(name, FILES[name].encode())
    for way, save in AS_SAVED.items():
        data = read_bytes("OTHER.TXT", save(FILES[name]))
        assert contents(data) == contents(clean), way
        assert len([p for p in data.problems if "Latin-1" not in p]) == len(clean.problems), way


def test_an_encoding_is_declared_given_or_reported():
    russian = INKML.replace("José", "Иван").encode("cp1251")
    assert "encoding=" in read_bytes("a", russian).problems[0]
    assert read_bytes("a", russian, encoding="cp1251", strict=True).writers[0] == "Иван"
    declared = b'<?xml version="1.0" encoding="windows-1251"?>' + russian
    assert read_bytes("a", declared, strict=True).writers[0] == "Иван"


def test_a_folder_and_its_archives_read_alike(tmp_path):
    files = FILES | {"empty.inkml": "", "notes.txt": "About these files"}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    data = ib.read(tmp_path)
    assert set(data.files) == set(FILES)
    assert {"empty.inkml: the file is empty", "notes.txt: is not ink in any known format"} < set(
        data.problems
    )
    for packed in (zipped(files), bz2.compress(tarred(files)), lzma.compress(tarred(files))):
        other = read_bytes("packed", packed)
        assert (contents(other), other.problems) == (contents(data), data.problems)
    with pytest.raises(ib.InkError, match=r"empty\.inkml"):
        ib.read(tmp_path, strict=True)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_pipes_and_loops_in_a_folder_are_reported(tmp_path):
    (tmp_path / "a.inkml").write_text(INKML, encoding="utf-8")
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "loop").symlink_to(tmp_path)
    assert [problem.file for problem in ib.read(tmp_path).problems] == ["loop", "pipe"]


def test_unix_compress_agrees_with_gzip():
    """Any stream of small codes is a valid .Z file, and gzip unpacks those too."""
    if not shutil.which("gzip"):
        pytest.skip("gzip is not installed")
    rng, content = random.Random(0), b"\x1f\x9d\x8c"
    for _ in range(2):
        for width, count in ((9, 256), (10, 512), (11, 1024), (12, 3003)):
            codes = [
                rng.randrange(256) if width == 9 else rng.randrange(257, 500) for _ in range(count)
            ]
            codes += [256, 0, 0, 0, 0] * (width == 12)
            bits = sum(code << (width * place) for place, code in enumerate(codes))
            content += bits.to_bytes(len(codes) * width // 8, "little")
    expected = subprocess.run(["gzip", "-d"], input=content, capture_output=True, check=True).stdout
    assert len(expected) > 10_000
    assert decompress(content, Limits(), lambda size: None) == expected


@pytest.mark.parametrize(
    ("content", "limits", "message"),
    [
        (INKML.encode(), {"file_bytes": 100}, "file_bytes=100"),
        (gzip.compress(b" " * 9999), {"file_bytes": 999}, "file_bytes=999"),
        (zipped({"a": INKML, "b": INKML}), {"unpacked_bytes": 999}, "unpacked_bytes=999"),
        (zipped({"a": INKML, "b": INKML}), {"entries": 1}, "entries=1"),
        (zipped({"a": zipped({"b": INKML})}), {"archive_nesting": 1}, "archive_nesting=1"),
        (b"<ink>" + b"<traceGroup>" * 9999 + b"</traceGroup>" * 9999 + b"</ink>", {}, "nesting=64"),
        (b"[" * 200_000, {}, "limit on nesting"),
        (b"<ink><trace>" + b"1 2," * 500_001 + b"</trace></ink>", {}, "points=500,000"),
        (b'<!DOCTYPE ink [<!ENTITY a "1 2">]><ink><trace>&a;</trace></ink>', {}, "XML entities"),
        ('<!DOCTYPE ink [<!ENTITY a "1">]><ink>&a;</ink>'.encode("utf-16"), {}, "XML entities"),
        (zipped({"a": INKML, "../b": INKML}), {}, "'../b' leads out"),
        (zipped({"C:\\b": INKML}), {}, "leads out"),
        (tarred({"/b": INKML}), {}, "leads out"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits_refuse_by_name(content, limits, message):
    with pytest.raises(ib.InkError, match=message):
        read_bytes("big", content, limits=Limits(**limits))


@pytest.mark.parametrize("name", FILES)
def test_every_format_holds_to_the_limit_on_points(name):
    text = (
        FILES[name]
        .replace('[{"x": 1', '[{"x": 0, "y": 0}, {"x": 1')
        .replace("[[{", '[[{"x":0,"y":0},{')
    )
    with pytest.raises(ib.InkError, match="points=1"):
        read_bytes(name, text.encode(), limits=Limits(points=1))


def test_a_video_among_the_ink_is_not_read_whole(tmp_path):
    (tmp_path / "a.inkml").write_text(INKML, encoding="utf-8")
    with open(tmp_path / "lecture.mp4", "wb") as video:
        video.write(b"\0\0\0 ftypisom" + random.Random(0).randbytes(9999))
        video.truncate(2**28)
    ib.read(tmp_path / "a.inkml")
    tracemalloc.start()
    problems, peak = ib.read(tmp_path).problems, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert problems == ["lecture.mp4: is not ink in any known format"] and peak < 2**24


def test_too_many_entries_are_refused_before_they_are_listed(monkeypatch):
    files = {f"{number}.txt": "" for number in range(1001)}
    with pytest.raises(ib.InkError, match="1,001 files are empty"):
        read_bytes("a", zipped(files))
    archives = zipped(files), tarred(files)
    monkeypatch.delattr(zipfile, "ZipFile")
    monkeypatch.delattr(tarfile, "open")
    for archive in archives:
        with pytest.raises(ib.InkError, match="entries=1,000"):
            read_bytes("a", archive, limits=Limits(entries=1000))


def test_a_small_file_cannot_stand_for_a_huge_one():
    with pytest.raises(ib.InkError, match="expansion=200"):
        read_bytes("a.zip", zipped({"a": bytes(70 * 2**20)}))
    views = "".join(
        f'<traceGroup xml:id="g{n + 1}">'
        + f'<traceView traceDataRef="g{n}"/>' * 9
        + "</traceGroup>"
        for n in range(12)
    )
    symbol = '<traceGroup><annotation type="truth">a</annotation>'
    symbol += '<traceView traceDataRef="g12"/></traceGroup>'
    with pytest.raises(ib.InkError, match="reuse=16"):
        read_bytes("a", f'<ink><trace xml:id="g0">1 2</trace>{views}{symbol}</ink>'.encode())


@pytest.mark.parametrize(
    "arguments",
    [
        {"path": "no such file"},
        {"path": None},
        {"path": "a\0b"},
        {"y_axis": "left"},
        {"encoding": "hex"},
        {"limits": 5},
    ],
)
def test_bad_arguments(tmp_path, arguments):
    (tmp_path / "a").write_text(INKML, encoding="utf-8")
    with pytest.raises(ib.InkError):
        ib.read(**{"path": tmp_path} | arguments)


SPLINTERS = [
    b"nan",
    b"1e999",
    b"-",
    b'"',
    b"[]",
    b"{}",
    b"null",
    b"\n",
    b",",
    b"\0",
    b"9" * 5000,
    b"\xc2\xb2",
    b"\\ud800",
    b" ",
]


def altered(content, rng):
    start = rng.randrange(len(content))
    end = start + rng.choice((0, 1, 1, 3, 20))
    middle = rng.choice([b"", rng.randbytes(1), rng.choice(SPLINTERS), content[start:end] * 2])
    return content[:start] + middle + content[end:]


def originals(folder):
    yield from (text.encode() for text in FILES.values())
    yield from (path.read_bytes() for path in sorted(Path(__file__).parent.glob("ordinary/*")))
    yield b'<svg><g transform="scale(2)"><path id="a" d="M1 2q1 2 3 4a1 1 0 0 1 2 0"/></g></svg>'
    drawings = io.BytesIO()
    np.save(drawings, np.array([np.ones((2, 3)), np.zeros((1, 3))], object))
    yield drawings.getvalue()
    yield from (
        zipped({"a": INKML}),
        gzip.compress(tarred({"a": INKML})),
        tarred({"a": INKML})[:1500],
    )
    for suffix in ("inkml", "dat", "jsonl", "csv", "orcca"):
        path = folder / f"own.{suffix}"
        data = read_bytes("a", INKML.encode())
        ib.write(data if suffix == "jsonl" else ib.Dataset(*contents(data)), path)
        yield path.read_bytes()


def test_damaged_files_give_sound_ink_or_an_ink_error(tmp_path):
    rng, outcomes = random.Random(0), set()
    for content in originals(tmp_path):
        cut = [content[:size] for size in range(0, len(content), len(content) // 12 + 1)]
        changed = [
            altered(altered(content, rng), rng)
            for _ in range(int(os.environ.get("INKBENCH_FUZZ", 30)))
        ]
        for damaged in cut + changed:
            try:
                data = read_bytes("damaged", damaged)
            except ib.InkError:
                outcomes.add("refused")
                continue
            outcomes.add("read")
            for ink in data.inks:
                assert (
                    ib.Ink(ink.strokes, times=ink.times, pressures=ink.pressures, hidden=ink.hidden)
                    == ink
                )
    assert outcomes == {"read", "refused"}
