"""Turns broken text into a tree with one error for each mistake. It spells no word of a language:
`roles` asks the grammar for them. Those of other languages are in `lexing.habits`, and `foreign`
and `c_calls` read whole statements of C.

`blocks` settles the braces first. Then `parser` runs the rules, and where one gets stuck, `search`
asks in turn: is a terminator lost (`terminators`), a keyword misspelt (`keywords`), the line no
statement at all (`whole_lines`)? If not, it ranks the `guesses`, and if none fits, `giving_up`
decides how much to skip. `wording` makes the error of a guess, and `mending` its tokens.
"""
