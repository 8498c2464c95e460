"""Build the manual and the lessons as a static site. A broken link or anchor fails the build.

python run.py docs [--live NUMBER ...] [--output FOLDER]

Every lesson is run, and each widget becomes a figure that steps and hovers. With --live, the
lessons that are not listed keep their saved pictures, which is much quicker.
"""

import argparse
import base64
import html
import re
import shutil
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import nbformat
from sphinx.cmd.build import main as sphinx

from course.refresh import executed, kernel

ROOT, HERE = Path(__file__).parents[2], Path(__file__).parent / "site"
LINK = re.compile(r"(?<=\]\()(?!https?:)([^)#\s]+)")
AS_PAGES = """from inkwidgets.parts.base import InkWidget
get_ipython().display_formatter.formatters["text/html"].for_type(InkWidget, lambda w: w.to_html())
"""
FRAME = (
    '<iframe src="{}" title="A figure to step through" loading="lazy" height="480" '
    'style="width:100%;border:0;background:white"></iframe>'
)


def fenced(text, language="text"):
    return f"``````{language}\n{text.rstrip()}\n``````"


def lesson_text(notebook, name, source):
    parts = []
    for number, cell in enumerate(notebook.cells):
        parts.append(fenced(cell.source, "python") if cell.cell_type == "code" else cell.source)
        for count, output in enumerate(cell.get("outputs", ())):
            parts.append(output_text(output, f"{name}-{number}-{count}", source))
    return "\n\n".join(parts)


def output_text(output, name, source):
    data = output.get("data", {})
    markup = data.get("text/html", "")
    if markup.lower().startswith("<!doctype"):
        write(source / "_extra" / "figures" / f"{name}.html", markup.encode())
        return FRAME.format(html.escape(f"../figures/{name}.html"))
    if "image/png" in data:
        write(source / "notebooks" / f"{name}.png", base64.b64decode(data["image/png"]))
        return f"![The picture that the code makes]({name}.png)"
    if markup:
        return fenced(markup, "{raw} html")
    return data.get("text/markdown") or fenced(output.get("text", data.get("text/plain", "")))


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def add_page(path, text, source):
    """A page keeps its place in the tree, and brings the files that it links to."""
    for target in LINK.findall(text):
        file = (path.parent / target).resolve()
        if file.is_file() and file.suffix not in (".md", ".ipynb"):
            write(source / file.relative_to(ROOT), file.read_bytes())
    text = LINK.sub(lambda link: re.sub(r"\.ipynb$", ".md", link[1]), text)
    write(source / path.relative_to(ROOT).with_suffix(".md"), text.encode())


def contents(caption, pages):
    names = "\n".join(page.relative_to(ROOT).with_suffix("").as_posix() for page in pages)
    return f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n{names}\n```\n"


def gather(source, live):
    readme = (ROOT / "README.md").read_text("utf-8")
    listed = re.findall(r"docs/\w+\.md", readme.partition("## The manual")[2])
    manual = [ROOT / name for name in dict.fromkeys(listed)]
    cards = sorted((ROOT / "data").rglob("*.md"))
    lessons = sorted((ROOT / "notebooks").glob("*.ipynb"))
    solutions = sorted((ROOT / "notebooks").glob("solutions/*.md"))
    for page in manual + cards + solutions:
        add_page(page, page.read_text("utf-8"), source)
    with kernel() as manager:
        for path in lessons:
            runs = live is None or path.name[:2] in live
            notebook = executed(path, manager, AS_PAGES) if runs else nbformat.read(path, 4)
            add_page(path, lesson_text(notebook, path.stem, source), source)
    parts = {"Manual": manual, "Course": lessons, "Solutions": solutions, "Bundled models": cards}
    add_page(ROOT / "README.md", readme + "".join(map(contents, parts, parts.values())), source)
    (source / "README.md").rename(source / "index.md")

    panel = Path(find_spec("panel").origin).parent
    for script in (next(panel.glob("dist/bundled/katex/**/katex.min.js")), HERE / "site.js"):
        write(source / "_static" / script.name, script.read_bytes())
    (source / "_extra").mkdir(exist_ok=True)
    shutil.copy(HERE / "conf.py", source)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--live", nargs="*")
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "site")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        gather(Path(folder), options.live)
        trees = ["--doctree-dir", f"{folder}/_trees"]
        status = sphinx(["--fail-on-warning", "--quiet", *trees, folder, str(options.output)])
    print(f"Open {options.output / 'index.html'}" if not status else "The site has faults.")
    sys.exit(status)
