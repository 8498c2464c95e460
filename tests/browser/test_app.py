"""The web app, with several visitors. It guards the private APIs that hosting relies on."""

import pytest
from playwright.sync_api import expect

import inkbench as ib
from inkwidgets.workbench import TABS
from support.browser import Visit
from support.shapes import SHAPES, SMALL_PI


@pytest.fixture
def visit(browser, app_address):
    visits = []

    def arrive(**options):
        visits.append(Visit(browser, **options))
        visits[-1].page.goto(app_address)
        visits[-1].expect_best("\\alpha")
        return visits[-1]

    yield arrive
    for visitor in visits:
        assert visitor.errors() == []
        assert visitor.outside == []
        visitor.context.close()


def test_two_visitors_draw_at_once_and_share_nothing(visit, toy, tmp_path):
    first, second = visit(), visit(width=768, height=1024)
    for k in range(3):
        first.draw(SMALL_PI[k : k + 1], "pen")
        second.draw(SHAPES["+"][k : k + 1], "touch")
    first.expect_best("\\pi")
    second.expect_best("+")
    for visitor, name in ((first, "app"), (second, "app-tablet")):
        visitor.click("Match")
        visitor.expect_text("Joined to the nearest")
        visitor.expect_painted()
        visitor.page.screenshot(path=visitor.picture_path(name))
    # A class is added just after its widget is made, so a lost update shows as a missing one.
    assert first.page.locator(".ink-surface").count() == first.page.locator("canvas").count()
    assert second.page.evaluate("document.documentElement.scrollWidth") <= 768

    assert len(ib.read(first.download("ink")).inks[0].strokes) == 3
    assert "Joined to the nearest +" in second.download("figure").read_text()
    case = first.download("case")

    ib.write(toy[1:4], tmp_path / "three.jsonl")
    first.upload(tmp_path / "three.jsonl")
    first.expect_text("Opened three.jsonl: 3 samples.")
    first.expect_best("3")
    second.expect_best("+")
    second.upload(case)
    second.expect_best("\\pi")

    (tmp_path / "notes.txt").write_text("no ink here")
    first.upload(tmp_path / "notes.txt")
    expect(first.page.locator(".ink-error").first).to_contain_text("notes.txt")
    first.click("Samples")
    expect(first.page.locator(".ink-error").first).to_be_empty()


def test_every_page_and_view_opens(visit):
    visitor = visit()
    tabs = visitor.page.locator(".ink-question")
    with visitor.context.expect_page() as opened:
        visitor.page.get_by_role("link", name="Lesson 1").click()
    expect(opened.value.locator("h1")).to_be_visible()
    opened.value.goto(opened.value.url.replace("01-first-tour", "03-elastic-matching"))
    expect(opened.value.locator("math").first).to_be_visible()
    opened.value.screenshot(path=visitor.picture_path("app-lesson"))
    opened.value.close()
    for title in list(TABS)[1:]:
        shown = visitor.page.locator(".ink-page > .ink-widget").locator("visible=true")
        before = shown.inner_text()
        visitor.click(title)
        expect(shown).not_to_have_text(before, use_inner_text=True)
        visitor.expect_painted()
        visitor.screenshot(f"app-{title}")
        assert visitor.errors() == [], title
    for title, sign in {
        "A formula": "Groups and relations",
        "A line of symbols": "Context",
        "Samples": "Find by drawing",
        "Errors": "95% interval",
    }.items():
        visitor.click(title)
        expect(visitor.page.get_by_text(sign).locator("visible=true").first).to_be_visible()
        expect(tabs.first).to_be_hidden()
        visitor.expect_painted()
        visitor.screenshot(f"app-{title}")
