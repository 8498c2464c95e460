import string

import pytest

from inkbench.labels import _characters, canonical, from_plain, to_plain, to_unicode


@pytest.mark.parametrize(
    ("latex", "unicode", "plain"),
    [
        ("a", "a", "a"),
        ("A", "A", "bigA"),
        ("7", "7", "seven"),
        ("\\alpha", "α", "alpha"),
        ("\\Delta", "Δ", "Delta"),
        ("\\lt", "<", "lt"),
        ("\\leq", "≤", "leq"),
        ("\\sqrt", "√", "sqrt"),
        ("\\{", "{", "leftbrace"),
        ("\\mathbb{R}", "ℝ", "mathbbR"),
        ("\\mathfrak{g}", "𝔤", "mathfrakg"),
    ],
)
def test_the_three_names(latex, unicode, plain):
    assert (to_unicode(latex), to_plain(latex)) == (unicode, plain)
    assert canonical(unicode) == from_plain(plain) == canonical(latex) == latex


def test_spellings_merge_but_words_and_letters_stay():
    assert [canonical(label) for label in ("\\le", "\\to", "−", "µ")] == [
        "\\leq",
        "\\rightarrow",
        "-",
        "\\mu",
    ]
    for label in ("star", "alpha", "ñ", "ß", "\\dots", "\\sqrt{}", "x<1", "$", ""):
        assert canonical(label) == label
    assert to_unicode("\\unheardof") == to_plain("\\unheardof") == "\\unheardof"


def test_plain_names_are_one_to_one_and_canonical_is_settled():
    for label in [*_characters(), *string.ascii_letters, *string.digits]:
        assert from_plain(to_plain(label)) == label
        assert canonical(canonical(to_unicode(label))) == canonical(to_unicode(label))
