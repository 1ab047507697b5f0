"""Tokens, the lossless tree, and the parser toolkit that all languages share."""
