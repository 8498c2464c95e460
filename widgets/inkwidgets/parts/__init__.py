"""What views and tools are made of: the pad, canvases, controls and the shared state."""
