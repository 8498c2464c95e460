"""Widgets with a job of their own, beside the Workbench."""
