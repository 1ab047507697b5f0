"""Editing help, a file per feature: plain data and offsets, with no protocol."""
