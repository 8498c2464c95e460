import pytest

import inkbench as ib
from inkbench.formats import read_bytes
from support.ink_files import UNIPEN, zipped

INK = ".PEN_DOWN\n1 2\n3 4\n.PEN_UP\n.PEN_DOWN\n5 6\n"


def unipen(text, **options):
    return read_bytes("a.dat", text.encode(), **options)


def save(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def test_ranges_cut_strokes_and_words_become_expressions():
    data = unipen(UNIPEN, strict=True)
    assert (data.labels, data.writers) == (["ñ", "l"], ["José", "José"])
    assert data.inks == [
        ib.Ink([[(1, -2, 0), (3, -4, 10)], [(2, -9, 50)]]),
        ib.Ink([[(5, -6, 20), (7, -8, 30)]]),
    ]
    assert [(p.truth, p.index, p.strokes) for p in data.places] == [
        ("ñl", 0, (0, 2)),
        ("ñl", 1, (1,)),
    ]


@pytest.mark.parametrize(
    "text",
    [
        '.SEGMENT C ? ? "a"\n.PEN_DOWN\n1 2\n.SEGMENT C ? ? "b"\n.PEN_DOWN\n3 4\n',
        '.PEN_DOWN\n1 2\n.SEGMENT C ? ? "a"\n.PEN_DOWN\n3 4\n.SEGMENT C ? ? "b"\n',
        '.START_SET\n.PEN_DOWN 1 2\n.SEGMENT C 0 OK "a"\n'
        '.START_SET\n.PEN_DOWN 3 4\n.SEGMENT C 0 ? "b"',
        '.SEGMENT C 0 ? "a"\n.SEGMENT C 1 ? "b"\n.START_SET\n.PEN_DOWN 1 2\n.PEN_DOWN 3 4\n',
        '.SEGMENT C -0 ? "a"\n.SEGMENT C 1:0- ? "b"\n.PEN_DOWN 1 2\n.PEN_DOWN 3 4\n',
        '  .segment C 0 ? "a"\n  .pen_down\n1 2\n  .pen_down\n3 4\n  .segment C 1 ? "b"\n',
    ],
)
def test_segments_find_their_ink(text):
    data = unipen(text, y_axis="down", strict=True)
    assert (data.labels, data.inks) == (["a", "b"], [ib.Ink([[(1, 2)]]), ib.Ink([[(3, 4)]])])


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ('\\"', '"'),
        ("\\\\", "\\"),
        ("\\", "\\"),
        ("\\@", "\\@"),
        ("a\\tb", "a\tb"),
        ("\\theta", "\\theta"),
        ("<", "\\lt"),
    ],
)
def test_escapes(written, label):
    assert unipen(f'.SEGMENT C 0-1 OK "{written}"\n{INK}').labels == [label]


def test_which_way_is_up_is_stated_and_can_be_set():
    usual, lipi = unipen(INK), unipen(".HIERARCHY CHARACTER\n.SEGMENT CHARACTER\n" + INK)
    assert (usual.inks[0].points[0, 1], lipi.inks[0].points[0, 1]) == (-2, 2)
    assert "y_axis='down'" in usual.assumptions[0]
    assert "Lipi" in lipi.assumptions[0]
    told = unipen(INK, y_axis="down")
    assert (told.inks, told.assumptions) == (lipi.inks, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (".PEN_DOWN\n1 2 0\n3 4 9\n", "3 values, and no .COORD"),
        (".COORD X Y\n.PEN_DOWN\n1 2 0\n3 4 9\n", "3 values, and .COORD names 2"),
        (".COORD X Y T\n.PEN_DOWN\n1 2\n3 4\n", "2 values, and .COORD names 3"),
    ],
)
def test_points_that_differ_from_their_declaration_give_x_and_y(text, cause):
    data = unipen(text, y_axis="down")
    assert data.inks == [ib.Ink([[(1, 2), (3, 4)]])]
    assert cause in data.problems[0]


def test_a_bad_segment_is_reported_and_the_rest_are_read():
    data = unipen(f'.SEGMENT C 0-1 ? "a"\n.SEGMENT C 1-999999999 ? "b"\n{INK}')
    assert data.labels == ["a"]
    assert data.problems == [
        "a.dat: the segment 1-999999999 was skipped: the file has 2 components"
    ]


def test_includes_nest_and_resolve_against_a_sibling_tree(tmp_path):
    files = {
        "data/1a/lab/a.dat": '.INCLUDE lab/data/a.dat\n.SEGMENT C 1 ? "a"\n',
        "INCLUDE/LAB/DATA/A.DAT": ".INCLUDE ../lab.doc\n" + INK,
        "INCLUDE/LAB/LAB.DOC": ".COORD Y X\n.WRITER_ID w\n",
    }
    save(tmp_path, files)
    sources = (tmp_path, tmp_path / "data", tmp_path / "data/1a/lab/a.dat")
    for data in [*map(ib.read, sources), read_bytes("a.zip", zipped(files))]:
        assert (data.inks, data.writers, data.problems) == ([ib.Ink([[(6, -5)]])], ["w"], [])


@pytest.mark.parametrize("target", ["../other.dat", "..\\other.dat", "link.dat", "ABSOLUTE"])
def test_includes_stay_inside_the_corpus(tmp_path, target):
    target = target.replace("ABSOLUTE", str(tmp_path / "other.dat"))
    save(tmp_path, {"other.dat": INK, "corpus/a.dat": f".INCLUDE {target}\n"})
    (tmp_path / "corpus/link.dat").symlink_to(tmp_path / "other.dat")
    with pytest.raises(ib.InkError, match="leads out of the corpus"):
        ib.read(tmp_path / "corpus/a.dat")


def test_an_upload_cannot_include_a_file_on_disk(tmp_path, monkeypatch):
    save(tmp_path, {"other.dat": INK})
    monkeypatch.chdir(tmp_path)
    for target in ("other.dat", tmp_path / "other.dat"):
        with pytest.raises(ib.InkError, match=r"not found|leads out"):
            read_bytes(str(tmp_path / "a.dat"), f".INCLUDE {target}\n".encode())


def test_cycles_and_floods_of_includes_are_refused():
    with pytest.raises(ib.InkError, match="cycle: a -> b -> a"):
        read_bytes("a.zip", zipped({"a": ".INCLUDE b\n", "b": ".INCLUDE a\n" + INK}))
    flood = {f"{n:02}": f".INCLUDE {n + 1:02}\n" * 40 for n in range(3)} | {"03": ".COMMENT\n"}
    with pytest.raises(ib.InkError, match="includes=1,000"):
        read_bytes("a.zip", zipped(flood))


def test_resolutions_in_different_units_make_the_ink_square():
    data = unipen(".X_POINTS_PER_INCH 254\n.Y_POINTS_PER_MM 5\n.PEN_DOWN\n1 2\n", y_axis="down")
    assert data.inks == [ib.Ink([[(1, 4)]])]


def test_a_segment_without_a_label_is_a_sample_among_those_with_one():
    data = unipen(f'.SEGMENT C 0 OK "a"\n.SEGMENT C 1\n{INK}', strict=True)
    assert data.labels == ["a", None]


def test_points_go_on_after_a_pause_or_a_comment():
    text = ".PEN_DOWN\n1 2\n.DT 50\n3 4\n.PEN_UP\n.DT 9\n0 0\n.PEN_DOWN\n5 6\n.COMMENT slow\n7 8\n"
    data = unipen(text, y_axis="down")
    assert data.inks == [ib.Ink([[(1, 2), (3, 4)], [(5, 6), (7, 8)]])]
    assert data.problems == ["a.dat: points that follow .COMMENT were added to the stroke"]


def test_segments_may_use_the_ink_only_so_many_times():
    segment = '.SEGMENT C 0-1 OK "a"\n'
    assert len(unipen(segment * 16 + INK)) == 16
    with pytest.raises(ib.InkError, match="reuse=16"):
        unipen(segment * 17 + INK)
