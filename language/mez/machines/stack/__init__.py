"""The stack machine, which TEST compiles to."""
