"""How each bundled model is built from the corpora; ``inkbench rebuild`` runs these."""
