from playwright.sync_api import expect

from support.shapes import SHAPES, SPIRAL

EXPLORER = """
import inkbench as ib
from inkwidgets import ErrorExplorer
data = ib.practice_ink(each=12, seed=1)
explorer = ErrorExplorer("math/hmm", data, against="math/elastic")
explorer
"""
BENCH = "from inkwidgets import Workbench\nbench = Workbench(tab='What if')\nbench"


def test_from_a_matrix_cell_to_a_sample_to_its_hmm_alignment(lab):
    notebook = lab(EXPLORER, height=2300)
    page = notebook.page
    cell = page.locator(".ink-confusion button").last
    label, answer = (cell.get_attribute(name) for name in ("data-label", "data-answer"))
    cell.click()
    notebook.expect_text(f"{label} read as {answer}: 1 to")
    sample = page.locator(".ink-sample").last
    index = int(sample.get_attribute("data-index"))
    sample.press("Enter")
    notebook.expect_text(f"Opened sample {index} ")
    notebook.expect_best(answer)
    notebook.expect_text(f"was outscored by {answer} (rank 1")
    assert notebook.value(f"[explorer.bench.ink == data.inks[{index}], data.labels[{index}]]") == [
        True,
        label,
    ]
    notebook.expect_painted()
    notebook.screenshot("error-explorer")

    notebook.click("HMM")
    titles = notebook.value("[scene.title for scene in explorer.bench.view.board.scenes]")
    shown = "explorer.bench.state.explain()"
    assert notebook.value(f"[explorer.bench.tab, {shown}.label]") == ["HMM", answer]
    notebook.expect_text(next(title for title in titles if "state" in title.lower()))
    notebook.expect_painted()
    notebook.screenshot("error-explorer-hmm")
    assert notebook.errors() == []


def test_what_if_why_teach_and_case_on_a_dark_tablet(lab):
    clipboard = ["clipboard-read", "clipboard-write"]
    notebook = lab(BENCH, width=800, height=2300, color_scheme="dark", permissions=clipboard)
    page = notebook.page
    notebook.expect_best("\\alpha")
    notebook.draw(SHAPES["+"])
    notebook.expect_best("+")
    notebook.click("Delete")
    notebook.expect_text("The answer changes from + to")
    notebook.screenshot("what-if")

    notebook.click("Why")
    notebook.click("Try each stage")
    notebook.expect_text("with one stage switched")
    notebook.screenshot("why")

    notebook.click("Case")
    notebook.click("Copy as Python")
    notebook.expect_text("Copied")
    notebook.screenshot("case")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.endswith("== '+'\n")
    notebook.execute(copied + "test_case()")

    notebook.click("Teach")
    notebook.click("Clear")
    for number, squash in enumerate((1, 0.9, 0.8), start=1):
        expect(page.locator(".ink-candidate")).to_have_count(0)
        notebook.draw([SPIRAL[0][::2] * (squash, 1)])
        notebook.expect_text(f"To be taught: {number}")
        if number < 3:
            notebook.click("Add and draw again")
    page.get_by_label("This is").fill("snail")
    notebook.click("Teach it")
    notebook.expect_text("it now reads 3 of 3 as snail")
    notebook.draw([SPIRAL[0][::2] * (1, 0.9)])
    notebook.expect_best("snail")
    notebook.screenshot("teach")
    assert notebook.errors() == []
