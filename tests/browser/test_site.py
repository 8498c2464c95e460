"""The static site, opened from its files: a live figure, formulas, and the search."""

import os
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect

from support.browser import Visit

TESTS = Path(__file__).parents[1]


def test_the_site_builds_with_sound_links_and_works_offline(browser, tmp_path):
    command = [sys.executable, TESTS / "manual/build_site.py", "--live", "03", "--output", tmp_path]
    environment = os.environ | {"PYTHONPATH": str(TESTS)}
    built = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert built.returncode == 0, built.stderr

    visitor = Visit(browser, height=900)
    page, asked = visitor.page, []
    page.on("request", lambda request: asked.append(request.url))
    page.goto((tmp_path / "notebooks" / "03-elastic-matching.html").as_uri())
    expect(page.locator(".math math").first).to_be_visible()
    stepped = [f for f in tmp_path.glob("figures/*") if "Filling the table" in f.read_text("utf-8")]
    first = min(stepped, key=lambda file: int(file.stem.split("-")[-2]))
    frame = page.locator(f"iframe[src$='{first.name}']")
    frame.scroll_into_view_if_needed()
    figure = frame.content_frame
    expect(figure.locator("main")).to_contain_text("D[0, 0] =")
    figure.get_by_role("button", name="Next").click()
    expect(figure.locator("main")).to_contain_text("D[0, 1] =")
    page.screenshot(path=visitor.picture_path("site"))

    page.locator(".sidebar-search").fill("Viterbi")
    page.keyboard.press("Enter")
    expect(page.locator("ul.search a[href*='06-hidden-markov-models']").first).to_be_visible()
    assert [url for url in asked if not url.startswith(("file:", "data:"))] == []
    visitor.context.close()
