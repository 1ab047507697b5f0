"""From text to a lossless tree, for all languages. Each part imports only those before it.

lexing   characters to tokens
tree     nodes, their kinds, and their parts by name
rules    tokens to a tree, for correct code: start with `grammar.py`, then `forms.py`
repair   what was meant, where a rule gets stuck
source   all of these together, kept up to date as the text changes
"""
