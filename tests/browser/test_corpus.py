"""The corpus browser and the collector, used as a person would."""

import json
import os
import signal

import numpy as np
from playwright.sync_api import expect

import inkbench as ib
from inkbench.corpora import Review
from support.maps import lasso, on_map
from support.shapes import SHAPES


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
    window.expect_best("8")
    expect(page.locator(".ink-shape")).to_have_count(5)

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

    samples.nth(4).click()
    expect(samples.nth(3)).to_have_attribute("aria-pressed", "false")

    slider = page.locator(".ink-widget [role=slider]").first
    page.locator(".ink-widget .widget-play button").first.click()
    expect(slider).not_to_have_attribute("aria-valuenow", "20.0")
    expect(slider).to_have_attribute("aria-valuenow", "20.0")
    assert window.errors() == []


def test_explore_the_map_and_keep_a_review_through_a_killed_kernel(lab, tmp_path):
    ib.write(data := ib.practice_ink(each=10), path := tmp_path / "corpus.jsonl")
    window = lab(
        "from inkwidgets import CorpusBrowser\n"
        f"browser = CorpusBrowser({json.dumps(str(path))})\nbrowser",
        fresh=True,
    )
    page, samples = window.page, window.page.locator(".ink-sample")
    page.locator(".ink-map[data-zoom]").wait_for()
    page.wait_for_function("document.querySelector('.ink-map').ariaBusy === 'false'")
    places = np.array(window.value("browser._map.shown.places.tolist()"))
    pixels = on_map(page, places)
    middle = np.abs(pixels - pixels.mean(axis=0)).max(axis=1).argmin()

    page.mouse.move(*pixels[middle])
    expect(page.locator(".ink-map-tip")).to_contain_text(
        f"Sample {middle}, label {data.labels[middle]},"
    )
    low, high = pixels[middle] - 45, pixels[middle] + 45
    lasso(page, low, high)
    window.expect_text("selected of 300")
    selected = set(window.value("browser.selection.tolist()"))
    away = np.abs(pixels - pixels[middle]).max(axis=1)
    assert set(np.flatnonzero(away < 43)) <= selected <= set(np.flatnonzero(away < 47))
    page.get_by_label("New label").fill("lassoed")
    window.click(f"Relabel all {len(selected)}")
    expect(samples.last).to_have_text("✎ lassoed")
    window.screenshot("corpus-lasso")

    # Zooming keeps the point under the pointer where it is.
    pixels = on_map(page, places)
    page.mouse.move(*pixels[middle])
    page.mouse.wheel(0, -500)
    expect(page.locator(".ink-map")).to_have_attribute("data-zoom", "4.48")
    page.mouse.move(*(pixels[middle] + 0.1))
    expect(page.locator(".ink-map-tip")).to_contain_text(f"Sample {middle},")
    window.click("Find by drawing")
    window.draw(SHAPES["+"])
    window.expect_text("40 nearest of 300")
    expect(samples.first).to_have_text("+")
    window.screenshot("corpus-find")
    assert window.errors() == []

    os.kill(window.value("__import__('os').getpid()"), signal.SIGKILL)
    assert set(Review.open(path).relabelled) == selected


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
