"""What ships with Inkbench: bundled models, practice ink and the corpus catalogue."""
