"""From tokens to a tree, for correct code."""
