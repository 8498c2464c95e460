import io
import json
import re
import zipfile
from dataclasses import replace

import pytest

import inkbench as ib
from inkbench.cli import main
from inkbench.corpora import corpus, public_corpora
from inkbench.corpora._repacking import detexify_part, repack
from inkbench.corpora.catalogue import fingerprint
from support.ink_files import zipped


def digit(label, x):
    return f'.INCLUDE dene.doc\n.SEGMENT DIGIT 0 ? "{label}"\n.PEN_DOWN\n{x} 9\n1 2\n'


def parts_of(name, **samples):
    """The catalogue's parts of a corpus, with the counts and fingerprints of other samples."""
    return {
        key: replace(
            part,
            samples=len(samples[key]),
            fingerprint=fingerprint(samples[key], part.coordinates),
        )
        for key, part in corpus(name).parts.items()
    }


TRAIN = ib.Dataset([[[(5, -9), (1, -2)]]], ["7"])
TEST = ib.Dataset([[[(6, -9), (1, -2)]]], ["1"])
FILES = {"pendigits-orig.tra": digit(7, 5), "pendigits-orig.tes": digit(1, 6), "Index": "notes"}


@pytest.fixture
def digits(home):
    home.publish("pendigits", zipped(FILES), parts=parts_of("pendigits", train=TRAIN, test=TEST))
    return home


def cached(home):
    return sorted(path.name for path in home.cache.rglob("*") if path.is_file())


def test_one_download_fills_the_cache_and_shows_terms_and_progress(digits, capsys):
    assert ib.fetch("pendigits").inks == TRAIN.inks
    told = capsys.readouterr().err
    assert "Alpaydin" in told and "CC BY 4.0" in told
    assert told.index("Download: about 2 MB") < told.index("100%")
    assert ib.fetch("PenDigits", "test", quiet=True).inks == TEST.inks
    assert capsys.readouterr().err == ""
    assert (digits.requests, cached(digits)) == (1, ["test.zip", "train.zip"])


def test_a_damaged_cache_is_fetched_again(digits):
    ib.fetch("pendigits")
    for damage in (b"PK\3\4", zipped({"a": digit(7, 4)})):
        (digits.cache / "pendigits/train.zip").write_bytes(damage)
        assert ib.fetch("pendigits").inks == TRAIN.inks
    assert digits.requests == 3


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (lambda home: setattr(home, "content", home.content + b" "), "does not match the checksum"),
        (lambda home: setattr(home, "missing_bytes", 99), "cannot download"),
        (lambda home: home.publish("pendigits", b"", url=home.url + "x"), "404.*INKBENCH_DATA"),
        (lambda home: home.publish("pendigits", b"<html>Sign in</html>"), "not pendigits as"),
        (lambda home: home.publish("pendigits", zipped({"a": "b"})), "none of the files"),
        (lambda home: home.publish("pendigits", zipped(FILES | {"../a": ""})), "leads out"),
        (
            lambda home: home.publish(
                "pendigits", zipped(FILES | {"pendigits-orig.tes": digit(1, 7)})
            ),
            "test: its samples do not match",
        ),
    ],
)
def test_a_bad_download_is_named_and_nothing_is_kept(digits, fault, message):
    fault(digits)
    with pytest.raises(ib.InkError, match=message):
        ib.fetch("pendigits", quiet=True)
    assert cached(digits) == []


def test_a_folder_supplies_it_offline_and_a_changed_copy_is_reported(digits, tmp_path, monkeypatch):
    own = tmp_path / "data/pendigits/pendigits-orig.tra"
    own.parent.mkdir(parents=True)
    own.write_text(digit(7, 5))
    for place in (own, own.parent, own.parent.parent):
        assert ib.fetch("pendigits", data=place).inks == TRAIN.inks
    with pytest.raises(ib.InkError, match="does not hold pendigits"):
        ib.fetch("pendigits", "test", data=own.parent)
    monkeypatch.setenv("INKBENCH_DATA", str(own.parent.parent))
    assert "not the published" not in str(ib.fetch("pendigits").problems)
    own.write_text(digit(7, 4))
    assert "not the published" in ib.fetch("pendigits").problems[-1]
    assert digits.requests == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"name": "mnist"}, "'crohme'"),
        ({"part": "dev"}, "'train', 'test'"),
        ({"data": "absent"}, "no folder"),
        ({"url": "corpus.zip"}, "cannot download"),
    ],
)
def test_bad_requests(digits, arguments, message):
    with pytest.raises(ib.InkError, match=message):
        ib.fetch(**{"name": "pendigits"} | arguments)


def test_detexify_is_cut_in_two_without_its_rejected_samples(home):
    # Their CRC-32s, as gzip gives them, end in 0, 0, 1, 2 and 9.
    ids = ["s21", "s22", "s12", "s0", "s5"]
    lines = [{"id": name, "strokes": [[{"x": 0.12344, "y": n}]]} for n, name in enumerate(ids)]
    symbol = {"id": "s", "command": "\\alpha", "samples": {"path": "samples/a/s.jsonl"}}
    source = {
        "symbols.json": json.dumps({"symbols": [symbol]}),
        "reviews/rejected-samples.json": json.dumps({"rejected": {ids[0]: {}}}),
        "samples/a/s.jsonl": "\n".join(map(json.dumps, lines)),
    }
    test, train = (
        ib.Dataset([[[(0.1234, n)]] for n in rows], ["\\alpha"] * len(rows))
        for rows in ([1], [3, 4])
    )
    download = zipped({f"repo/packages/data/source/{name}": text for name, text in source.items()})
    home.publish("detexify", download, parts=parts_of("detexify", train=train, test=test))
    assert (ib.fetch("detexify").inks, ib.fetch("detexify", "test").inks) == (train.inks, test.inks)


def test_the_rule_puts_each_real_id_of_detexify_in_its_part(corpora):
    for name, part in corpus("detexify").parts.items():
        with zipfile.ZipFile(corpora / part.paths[0]) as archive:
            ids = re.findall(r'^\{"id":"(.*?)"', archive.read("samples.jsonl").decode(), re.M)
        assert (len(ids), set(map(detexify_part, ids))) == (part.samples, {name})


def test_unipen_is_repacked_into_the_very_files_of_the_real_parts(corpora, tmp_path):
    parts = {}
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as download:
        for other in ("data/1a/apb/a.dat", "data/2/apa/a.dat", "include/apa/data/words.dat"):
            download.writestr(f"repo/{other}", ".COMMENT of neither part\n")
        for name in ("train", "test"):
            with zipfile.ZipFile(corpora / f"unipen/{name}.zip") as part:
                parts[name] = {entry.filename: entry.CRC for entry in part.infolist()}
                for member in parts[name]:
                    download.writestr(f"repo/{member}", part.read(member))
    for name, packed in repack(corpus("unipen"), tmp_path / "download.zip").items():
        with zipfile.ZipFile(io.BytesIO(packed)) as part:
            assert {entry.filename: entry.CRC for entry in part.infolist()} == parts[name]


def test_the_command_lists_fetches_and_fails_in_one_line(digits, capsys):
    def run(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        return ended.value.code, *capsys.readouterr()

    assert all(f"{name}: " in run("fetch")[1] for name in public_corpora())
    status, _, err = run(f"fetch pendigits --url {digits.url}x")
    assert (status, len(err.splitlines())) == (1, 1)
    status, out, _ = run("fetch pendigits")
    assert status == 0 and "Licence: CC BY 4.0" in out and "test: 1 sample in" in out
    answer = json.loads(run("fetch pendigits --part test --json")[1])
    assert ib.read(answer["parts"]["test"]["path"]).inks == TEST.inks


def test_real_corpora_pass_the_catalogues_checks(corpora, home):
    """The folder supplies some. Others are served, packed as their homes are thought to be."""
    for name, part in (("pendigits", "test"), ("detexify", "test"), ("unipen", "test")):
        assert "not the published" not in str(ib.fetch(name, part, data=corpora).problems)

    files = sorted((corpora / "formats/unipen/uji1").iterdir())
    home.publish("uji1", zipped({file.name: file.read_bytes() for file in files}))
    assert len(ib.fetch("uji")) == 1_364

    with zipfile.ZipFile(corpora / "crohme/test2013.zip") as part:
        download = {f"repo/CROHME_labeled_2016/{name}": part.read(name) for name in part.namelist()}
    home.publish("crohme", zipped(download), parts={"test2013": corpus("crohme").parts["test2013"]})
    assert len(ib.fetch("crohme", "test2013")) == 6_082
