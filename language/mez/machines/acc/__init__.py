"""The accumulator machine, which Void compiles to."""
