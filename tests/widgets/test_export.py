"""Every view exports as one page that needs nothing else. tests/browser opens some."""

import re

import pytest

import inkwidgets as iw
from inkwidgets.workbench import TABS


@pytest.fixture(scope="module")
def bench():
    return iw.Workbench()


def assert_self_contained(page):
    assert not re.search(r"""(src|href)=["'](?!data:|#)|url\((?!#)|@import""", page)
    assert "<svg" in page.partition("<main")[2]


@pytest.mark.parametrize("tab", TABS)
def test_each_view(bench, tab):
    bench.tab = tab
    if tab in ("Teach", "Case"):  # They are forms, and have no picture of their own.
        assert "<main" in bench.view.to_html()
    else:
        assert_self_contained(bench.view.to_html())


@pytest.mark.parametrize("tool", ["FormulaPad", "LinePad", "WarpSteps"])
def test_tools(tool, tmp_path):
    getattr(iw, tool)().to_html(tmp_path / "tool.html")
    assert_self_contained((tmp_path / "tool.html").read_text("utf-8"))
