import pytest
from playwright.sync_api import expect

from support.shapes import SHAPES

CELL = "from inkwidgets import LinePad\npad = LinePad()\npad"


def written(*labels):
    sizes = [36 if label in ("+", "=") else 64 for label in labels]
    return [
        (stroke - 0.5) * size + (60 + 66 * at, 80)
        for at, (label, size) in enumerate(zip(labels, sizes, strict=True))
        for stroke in SHAPES[label]
    ]


@pytest.mark.parametrize(("theme", "width"), [("light", 1280), ("dark", 800)])
def test_a_line_is_written_corrected_and_copied(lab, theme, width):
    permissions = ["clipboard-read", "clipboard-write"]
    notebook = lab(CELL, color_scheme=theme, width=width, permissions=permissions)
    page, latex = notebook.page, notebook.page.locator(".ink-line-latex")
    expect(latex).to_have_value(r"2 \times 3 = 6")
    page.locator(".ink-line-symbol").nth(1).click()
    notebook.expect_text("Symbol 2:")
    notebook.expect_painted()
    notebook.screenshot(f"line-pad-sample-{theme}")

    notebook.draw(written("3", "+", "7", "=", "3", "0"), fit=False)
    expect(latex).to_have_value("3 + 7 = 30")
    page.locator(".ink-surface").nth(1).click(position={"x": 30, "y": 50})
    notebook.expect_text("Symbol 1:")
    notebook.expect_best("3")
    second = page.locator(".ink-candidate").nth(1)
    label = second.get_attribute("data-label")
    second.click()
    expect(page.locator(".ink-line-symbol").first).to_have_attribute("data-label", label)
    notebook.click("Copy LaTeX")
    notebook.expect_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == notebook.value("pad.latex")
    notebook.screenshot(f"line-pad-corrected-{theme}")

    notebook.click("Clear")
    expect(latex).to_have_value("")
    assert not notebook.errors()
