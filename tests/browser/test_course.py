import pytest
from playwright.sync_api import expect

from support.course import LESSONS


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_every_widget_of_a_lesson_renders(lab, lesson):
    notebook = lab(height=900).open(lesson.name)
    expect(notebook.page.locator(".ink-widget").first).to_be_visible()
    expect(notebook.page.get_by_text("Loading widget")).to_have_count(0)
    notebook.expect_painted()
    expect(notebook.page.locator(".jupyter-widgets-error-widget")).to_have_count(0)
    expect(notebook.page.get_by_text("Error displaying widget")).to_have_count(0)
    assert notebook.errors() == []
