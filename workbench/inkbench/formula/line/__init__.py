"""A row of symbols, read with no layout."""
