"""One module for each view. Each is a tab of the Workbench and a widget of its own."""
