"""The frame machine, which Func and MEZ compile to."""
