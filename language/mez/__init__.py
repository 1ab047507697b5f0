"""Check, compile and run MEZ, TEST, Void and Func programs."""

__version__ = "0.1.0"
