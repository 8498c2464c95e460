"""An audit as HTML, with no script and no link to any other file."""

import html
from typing import Any

from inkbench.debug.auditing.findings import Audit, Example, Finding
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.scores import bar_scene
from inkbench.pictures.thumbnail import ink_svg

_PAGE_STYLE = """
:root { color-scheme: light dark; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em; }
"""
STYLE = """
.ink-audit { overflow-wrap: anywhere; }
.ink-audit .ink-finding { border-left: 4px solid #8888; margin: 0.6em 0; padding: 0.2em 0.8em; }
.ink-audit .ink-finding.ink-fault { border-color: #d55e00; }
.ink-audit summary { cursor: pointer; }
.ink-audit table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
.ink-audit :is(th, td) { padding: 2px 8px; border-bottom: 1px solid #8884; overflow-wrap: normal; }
.ink-audit .ink-example { display: inline-flex; margin: 3px; border: 1px solid #8886;
  border-radius: 6px; vertical-align: top; font-size: 12px; text-align: center; }
.ink-audit .ink-example > span { width: 72px; padding: 2px; }
.ink-audit .ink-example svg { display: block; margin: auto; }
"""
_IN_A_NOTEBOOK = 6


def audit_page(audit: Audit, whole_page: bool = True) -> str:
    """A page; or a part of one, in which only the first finding is unfolded."""
    parts = [f"<p><b>{html.escape(audit.summary())}</b></p>"]
    for place, finding in enumerate(audit):
        examples = finding.examples if whole_page else finding.examples[:_IN_A_NOTEBOOK]
        parts.append(
            f'<details class="ink-finding{" ink-fault" * finding.is_fault}"'
            f"{' open' * (whole_page or not place)}><summary>{finding_html(finding)}</summary>"
            f"{finding.evidence._repr_html_()}<p>{samples_caption(finding, len(examples))}</p>"
            f"{''.join(example_html(audit, example) for example in examples)}</details>"
        )
    parts += [f"<p>{html.escape(note)}</p>" for note in audit.notes]
    body = f'<div class="ink-audit tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
    if not whole_page:
        return f"<style>{STYLE}</style>{body}"
    title = html.escape(f"Audit of {audit.name}")
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{_PAGE_STYLE}{STYLE}</style></head>\n"
        f"<body><h1>{title}</h1>{body}</body></html>"
    )


def finding_html(finding: Finding) -> str:
    return f"<b>{html.escape(finding.heading)}.</b> {html.escape(finding.sentence)}"


def samples_caption(finding: Finding, shown: int) -> str:
    if not shown:
        return ""
    caption = f"{shown} of its {len(finding.samples):,} samples, as label → answer"
    if finding.examples[0].changed is not None:
        caption += (
            f"; to the right of each, the {'repaired' if finding.is_fault else 'changed'} ink"
        )
    return f"{caption}. A dot marks the start of a stroke."


def example_html(audit: Audit, example: Example) -> str:
    sample = audit.data[example.sample]
    halves = [(sample.ink, f"{_sign(sample.label)} → {_sign(example.answer)}")]
    if example.changed is not None:
        halves.append((example.changed, f"→ {_sign(example.new_answer)}"))
    where = html.escape(f"Sample {example.sample}" + f", from {sample.file}" * bool(sample.file))
    inside = "".join(f"<span>{ink_svg(ink, 56)}{words}</span>" for ink, words in halves)
    return f'<span class="ink-example" title="{where}">{inside}</span>'


def audit_scenes(audit: Audit) -> list[Scene]:
    """How much each finding costs."""
    if not audit:
        return [Scene(audit.summary(), size=(560, 40))]
    colors = ["accent" if finding.is_fault else "muted" for finding in audit]
    names, effects = [f.heading for f in audit], [f.effect for f in audit]
    words = {"title": "The share of samples at stake", "caption": audit.summary()}
    return [bar_scene(names, effects, colors, width=560, value_format=".1%", **words)]


def _sign(label: Any) -> str:
    return "no answer" if label is None else html.escape(to_unicode(str(label)))
