"""The debugger's one error."""


class Refusal(Exception):
    """One sentence on why the debugger cannot do what its user asked."""
