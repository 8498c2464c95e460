"""The classical ways to find a layout tree, from labels and boxes alone (Xie 2007, 2.3, 2.5)."""
