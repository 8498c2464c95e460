"""The lessons as pages to read, for the help's links. They need no network and no kernel."""

import html
import json
import re
from functools import cache
from pathlib import Path
from typing import Any

import panel
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from tornado.web import HTTPError, RequestHandler

import inkdata
from inkwidgets.parts import lessons

_PAGE = """<!doctype html><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body {{ max-width: 860px; margin: auto; padding: 12px; font: 16px/1.5 system-ui, sans-serif; }}
img {{ max-width: 100%; }} pre, .math.block {{ overflow-x: auto; }}
pre {{ padding: 8px; font-size: 13px; }} pre.code {{ background: #f3f4f6; }}
td, th {{ padding: 2px 10px; border-bottom: 1px solid #ddd; }}
</style>
<p><i>This copy is for reading. The command <code>inkbench lab</code> runs the lesson.</i></p>
{body}
<script src="../static/extensions/panel/{katex}"></script>
<script>
for (const formula of document.querySelectorAll(".math")) {{
  // As MathML, which needs none of KaTeX's fonts.
  const options = {{ output: "mathml", throwOnError: false }};
  katex.render(formula.textContent, formula, {{ ...options, displayMode: formula.matches("div") }});
}}
</script>"""
_SOLUTION = re.compile(r"#+ *BEGIN (SOLUTION|HIDDEN TESTS).*?END \1", re.DOTALL)


class LessonHandler(RequestHandler):
    def get(self, name: str) -> None:
        if name not in lessons.names().values():
            raise HTTPError(404)
        self.write(lesson_page(name))


@cache
def lesson_page(name: str) -> str:
    """A lesson's text, code and saved pictures."""
    cells = json.loads((inkdata.notebooks() / f"{name}.ipynb").read_text("utf-8"))["cells"]
    markdown = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin, double_inline=True)
    parts = []
    for cell in cells:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            parts.append(markdown.render(source))
        else:
            parts.append(f'<pre class="code">{html.escape(_SOLUTION.sub("...", source))}</pre>')
            parts += map(_output, cell.get("outputs", ()))
    served = Path(panel.__file__).parent / "dist"
    katex = next(served.glob("bundled/katex/**/katex.min.js")).relative_to(served).as_posix()
    return _PAGE.format(title=html.escape(name), body="\n".join(parts), katex=katex)


def _output(output: dict[str, Any]) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        return f'<img alt="The picture" src="data:image/png;base64,{"".join(data["image/png"])}">'
    text = "".join(output.get("text", data.get("text/plain", "")))
    return f"<pre>{html.escape(text)}</pre>"
