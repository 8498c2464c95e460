import numpy as np
import pytest

from inkbench import InkError
from inkbench.decompose import find_allomorphs, writer_styles
from support.shapes import AWKWARD, SHAPES, line, written

BAR, STEM = SHAPES["+"]
PLUSES = {
    ("2 strokes", "starts at the left"): ([BAR, STEM], 20),
    ("stroke order 2-1",): ([STEM, BAR], 10),
    ("stroke 2 reversed",): ([BAR, STEM[::-1]], 6),
    ("1 stroke, not 2",): ([line((0.5, 0), (0.5, 1), (0, 0.5), (1, 0.5))], 4),
}


def test_planted_ways_are_found_with_their_shares_and_traits():
    rng = np.random.default_rng(0)
    inks = [written(strokes, rng) for strokes, count in PLUSES.values() for _ in range(count)]
    ways = find_allomorphs(inks)
    assert [way.traits for way in ways] == list(PLUSES)
    assert [way.share for way in ways] == [0.5, 0.25, 0.15, 0.1]
    assert sorted(ways[1].members) == list(range(20, 30))
    assert ways[1].representative == ways[1].examples[0]
    assert [way.mean.hidden.count(False) for way in ways] == [2, 2, 2, 1]
    assert len(find_allomorphs(inks, most=2)) == 2


def test_ways_that_differ_alike_from_the_first_are_told_from_each_other():
    narrow = line((0.3, 0.5), (0.7, 0.5))
    inks = [[BAR, STEM]] * 4 + [[STEM, BAR]] * 3 + [[STEM, narrow]] * 2
    words = [way.traits for way in find_allomorphs(inks, apart=0.05)]
    assert words[1] == ("stroke order 2-1",)
    assert (words[2][0], words[2][-1]) == ("as way 1", "narrower")


def test_one_way_is_not_split():
    rng = np.random.default_rng(0)
    assert len(find_allomorphs([written(SHAPES["3"], rng) for _ in range(60)])) == 1
    assert find_allomorphs([AWKWARD["dot"]] * 9)[0].share == 1
    assert sum(way.count for way in find_allomorphs(AWKWARD.values())) == len(AWKWARD)
    with pytest.raises(InkError, match="no inks"):
        find_allomorphs([])


def test_a_habit_that_two_symbols_share_is_a_link():
    rng, rows = np.random.default_rng(0), []
    for writer in range(16):
        habit, other = (1, -1)[writer % 2], (1, -1)[writer // 2 % 2]
        for label, way in (("3", habit), ("7", habit), ("0", other)):
            rows.append((written([SHAPES[label][0][::way]], rng), label, f"w{writer}"))
    styles = writer_styles(*zip(*rows, (AWKWARD["dot"], "3", None), strict=True))

    assert [(*link[:2], round(link.strength, 6), link.writers) for link in styles.links("7")] == [
        ("7", "3", 1, 16),
        ("7", "0", 0, 16),
    ]
    assert sorted(styles.table("3", "7").ravel()) == [0, 0, 8, 8]
    assert styles.links(fewest_writers=17) == []
    with pytest.raises(InkError, match="both a label and a writer"):
        writer_styles([SHAPES["3"]], ["3"], [None])
