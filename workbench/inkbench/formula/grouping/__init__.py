"""Which strokes make one symbol."""
