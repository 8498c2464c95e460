"""An algorithm stopped at one step, with that step's sum written out, large enough to project."""
