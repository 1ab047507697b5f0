"""The lossless tree, and the names of its parts."""
