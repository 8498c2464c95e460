"""nbval runs each lesson on practice ink. Here it runs on real ink, with its exercises done."""

import ast
import re
from itertools import pairwise
from pathlib import Path

import pytest

import inkbench as ib
import inkwidgets
from inkwidgets.parts.base import InkWidget
from support.course import LESSONS, answers, cells, sources

each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)


@each_lesson
def test_a_lesson_has_its_parts(lesson):
    text = "\n".join(sources(lesson, "markdown"))
    for heading in ("What you will learn", "Where it fails", "Exercises", "Sources"):
        assert f"## {heading}" in text
    assert len(answers(lesson)) >= 3
    assert all(answer.mistakes for answer in answers(lesson).values())


@pytest.mark.parametrize("lesson", LESSONS[:15], ids=lambda path: path.stem)
def test_a_lesson_on_symbols_can_be_assessed(lesson):
    text, code = "\n".join(sources(lesson, "markdown")), sources(lesson, "code")
    assert "## Measure it" in text and "## Further reading" in text
    assert text.count("**Try this.**") == text.count("<summary>What you should have seen")
    functions = [
        int(re.match(r"# Exercise (\d+)", stub)[1])
        for stub, check in pairwise(code)
        if check.startswith("check_function(")
    ]
    assert functions and all(len(answers(lesson)[n].mistakes) >= 3 for n in functions)
    # nbval must not compare what depends on whether a corpus is at hand.
    for cell in cells(lesson, "code"):
        if "lesson_digits(" in "".join(cell["source"]):
            assert "nbval-ignore-output" in cell["metadata"]["tags"]


@each_lesson
def test_a_saved_lesson_is_small_shows_pictures_and_holds_no_real_ink(lesson):
    outputs = [output for cell in cells(lesson, "code") for output in cell["outputs"]]
    assert lesson.stat().st_size < 600_000
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any(output.get("name") == "stderr" for output in outputs)
    assert "Using generated practice ink" in str(outputs)
    assert "Using real ink" not in str(outputs) and "on real digits:" not in str(outputs)


@pytest.fixture(scope="module")
def corpus(corpora):
    path = corpora / "crohme" / "test2013.zip"
    return path, ib.read(path)


@each_lesson
def test_on_real_ink_solutions_pass_and_mistakes_fail(
    lesson, corpus, monkeypatch, tmp_path, capsys
):
    path, data = corpus
    read = ib.read
    monkeypatch.setattr(ib, "read", lambda p, **k: data if p == str(path) else read(p, **k))
    monkeypatch.setenv("INKBENCH_LESSON_CORPUS", str(path))
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "lesson", "display": lambda *_: None}

    def run(*code):
        tree = ast.parse("\n".join(code))
        last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
        exec(compile(tree, lesson.name, "exec"), names)
        shown = last and eval(compile(ast.Expression(last.value), lesson.name, "eval"), names)
        if isinstance(shown, InkWidget) and re.search(r"(LiveView|Steps)\(", code[0]):
            assert shown.error == ""
            assert not re.search("not written|wrong here", shown.note.text)
        return capsys.readouterr().out

    code, solved, printed = iter(sources(lesson, "code")), [], ""
    for source in code:
        printed += run(source)
        if exercise := re.match(r"# Exercise (\d+)", source):
            number, check = int(exercise[1]), next(code)
            assert "✓" not in run(check)
            for mistake in answers(lesson)[number].mistakes:
                assert "✗" in run(mistake, check), mistake
            verdict = run(answers(lesson)[number].code, check)
            assert "✓" in verdict and "✗" not in verdict, verdict
            solved.append(number)
    assert solved == list(answers(lesson))
    assert "Using real ink" in printed


@each_lesson
def test_the_index_gives_a_lesson_its_own_prerequisites_and_time(lesson):
    head = re.search(r"\*(\d+) minutes\. (.*?)\*", sources(lesson, "markdown")[0], re.S)
    index = sources(lesson.parent / "00-index.ipynb", "markdown")[0]
    (row,) = [line for line in index.splitlines() if f"({lesson.name})" in line]
    assert row.endswith(f"| {', '.join(re.findall('[0-9]+', head[2]))} | {head[1]} |")


def test_docstrings_name_lessons_that_exist():
    source = (Path(package.__file__).parent for package in (ib, inkwidgets))
    text = "".join(file.read_text("utf-8") for folder in source for file in folder.rglob("*.py"))
    named = set(re.findall(r"Lessons?:\s+(\d\d-[a-z-]+)", text))
    assert named == {lesson.stem for lesson in LESSONS}
