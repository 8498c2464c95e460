"""Sphinx's settings for the manual's site. It asks no other host for anything."""

project = html_title = "Inkbench"
extensions = ["myst_parser"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
myst_dmath_double_inline = True
html_theme = "furo"
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_static_path, html_extra_path = ["_static"], ["_extra"]
exclude_patterns = ["_extra"]
html_js_files = ["site.js"]
mathjax_path = "katex.min.js"  # site.js calls it.
highlight_language = "text"
# A lesson may show code that is still to be completed.
suppress_warnings = ["misc.highlighting_failure"]
