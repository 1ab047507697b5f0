"""Braces that do not pair up are settled from the layout, before any statement is parsed."""
