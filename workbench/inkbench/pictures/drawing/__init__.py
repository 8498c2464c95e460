"""Scenes, and how they are laid out and painted. Nothing here knows of a recognizer."""
