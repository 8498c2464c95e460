"""The audit: try repairs and stresses on a recognizer, and report what makes a difference."""
