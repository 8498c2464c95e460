"""The corpus browser and the collector, used as a person would."""

import json

from playwright.sync_api import expect

import inkbench as ib


def test_browse_replay_relabel_and_undo(lab):
    window = lab("from inkwidgets import CorpusBrowser\nbrowser = CorpusBrowser()\nbrowser")
    page = window.page
    samples = page.locator(".ink-sample")
    expect(samples).to_have_count(40)
    window.expect_painted()
    window.screenshot("corpus-browser")

    window.click("Next")
    expect(samples.first).to_have_attribute("data-index", "40")
    page.get_by_label("Class").select_option(label="8  (24)")
    expect(samples).to_have_count(24)
    samples.nth(3).click()
    window.expect_text("The sample is labelled 8.")
    expect(page.locator(".ink-candidate")).to_have_count(5)

    page.get_by_label("New label").fill("<b>$x$</b>")
    window.click("Relabel")
    expect(samples.nth(3)).to_have_text("✎ <b>$x$</b>")
    window.expect_text("label <b>$x$</b> (was 8)")
    window.click("Exclude")
    expect(samples.nth(3)).to_have_attribute("data-excluded", "true")
    window.screenshot("corpus-browser-edited")
    window.click("Undo change")
    window.click("Undo change")
    expect(samples.nth(3)).to_have_text("8")

    # No sample is the nearest to both of two opposite corners of the map.
    for x, y in ((25, 25), (415, 295)):
        before = window.value("browser.chosen")
        page.locator(".ink-surface").first.click(position={"x": x, "y": y})
    assert window.value("browser.chosen") != before
    samples.nth(4).click()
    expect(samples.nth(3)).to_have_attribute("aria-pressed", "false")

    slider = page.locator(".ink-widget [role=slider]").first
    page.locator(".ink-widget .widget-play button").first.click()
    expect(slider).not_to_have_attribute("aria-valuenow", "20.0")
    expect(slider).to_have_attribute("aria-valuenow", "20.0")
    assert window.errors() == []


def test_collect_with_a_pen(lab, tmp_path):
    path = tmp_path / "class.jsonl"
    cell = (
        f"from inkwidgets import Collector\nCollector({json.dumps(str(path))}, ['α', '+'], each=1)"
    )
    window = lab(cell)
    window.expect_text("Write this symbol: \\alpha")
    window.draw([[(0.9, 0.2), (0.4, 0.8), (0.1, 0.5), (0.4, 0.2), (0.9, 0.8)]], "pen")
    window.click("Save and next")
    window.expect_text("type the writer's name first")
    window.page.get_by_label("Writer").fill("w1")
    window.screenshot("collector")
    window.click("Save and next")
    window.expect_text("Write this symbol: +")
    data = ib.read(path)
    assert (data.labels, data.writers) == (["\\alpha"], ["w1"])
    assert data.inks[0].times is not None
    window.expect_text("1 of 2")
