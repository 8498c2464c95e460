"""The workbench as a web page, served by Panel. ``inkbench app`` starts it."""
