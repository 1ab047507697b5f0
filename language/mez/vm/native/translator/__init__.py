"""Translates one routine's core operations to WebAssembly. Each part is handed those that it uses.

Part         Owns
code         the lines written, the locals, and the instruction that has been reached
checks       the doubts about floats that are still to be resolved
stack        the operands
variables    what is known about each local, in terms of `ranges`
cells        how many cells are reserved
comparisons  the last comparison, which a jump may use
flow         what holds at the start of each block; `nesting` arranges the blocks
body         the other parts, and the calls that are inlined

`arithmetic`, `arrays`, `texts` and `shortcuts` keep nothing. `functions` wraps a body as a
function, and `unit` is what all the routines of a program share.
"""
