"""Warnings for programs that compile and cannot be what was meant.

They are found in the lowered `Program`, so each rule is written once for all languages. A rule
speaks only when the program as written is pointless or cannot end, never on a mere suspicion.

passages            cuts the program into pieces, and keeps what was found in each
passage, effects    what the rules may ask: the text, and what each part reads, stores and calls
values, logic       what expressions and conditions can come to
flow                follows known values through a passage
counters            a loop in one form for all its kinds

The rules are in loops, endless, conditions, arithmetic, stores, lifetimes, functions and comments.
"""
