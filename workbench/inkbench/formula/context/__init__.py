"""What a symbol's neighbours say of it: by size and place, and by n-grams."""
