"""The functions that the lessons ask for. The task "hmm.forward" is ``forward`` in ``hmm.py``."""
