from playwright.sync_api import expect

from inkbench.formula import practice_formula

CELL = "from inkwidgets import FormulaPad\npad = FormulaPad()\npad"


def test_a_fraction_is_written_corrected_and_copied(lab):
    notebook = lab(CELL, permissions=["clipboard-read", "clipboard-write"])
    page, answer = notebook.page, notebook.page.locator(".ink-formula")
    expect(answer).to_have_attribute("data-latex", r"y = \frac{x^2 + 1}{\sqrt{2}}")
    notebook.expect_painted()
    notebook.screenshot("formula-pad-sample")

    # The 3 is written on the line, where it should have been a subscript.
    ink = practice_formula(r"\frac{a^2 + b3}{\sqrt{7}}")
    notebook.draw([[*stroke[::2], stroke[-1]] for stroke in ink.strokes], fit=False)
    expect(answer).to_have_attribute("data-latex", r"\frac{a^2 + b3}{\sqrt{7}}")
    answer.locator('[data-index="5"] rect').click(force=True)
    notebook.expect_text("Symbol 6:")
    notebook.expect_best("3")
    page.locator(".ink-parent", has_text="subscript of b").click()
    right = r"\frac{a^2 + b_3}{\sqrt{7}}"
    expect(answer).to_have_attribute("data-latex", right)
    for name, start in (("LaTeX", right), ("MathML", "<math")):
        notebook.click(f"Copy {name}")
        expect(page.locator(f'.ink-answer-copy[name="{name}"]')).to_have_text("Copied")
        copied = page.evaluate("navigator.clipboard.readText()")
        assert copied.startswith(start) and copied == notebook.value(f"pad.formula.{name.lower()}")
    notebook.screenshot("formula-pad-corrected")

    for view, text in [
        ("Tree", "The layout tree"),
        ("Score", "Why this reading won"),
        ("X-Y cuts", "X-Y cutting reads"),
        ("Baselines", "The baseline parser reads"),
    ]:
        notebook.click(view)
        notebook.expect_text(text)
        notebook.screenshot(f"formula-pad-{view.lower().replace(' ', '-')}")
    notebook.click("Undo")
    expect(answer).to_have_attribute("data-latex", r"\frac{a^2 + b3}{\sqrt{7}}")
    notebook.click("Open in the Workbench")
    expect(page.locator(".ink-pad")).to_have_count(2)
    # The Workbench's styles leave the pad's buttons alone.
    expect(page.locator(".ink-way")).to_be_visible()
    assert page.locator(".ink-answer-copy").first.bounding_box()["height"] < 40
    assert not notebook.errors()
