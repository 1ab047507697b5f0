"""Scopes, types, the one checker, and the checked program that it yields."""
