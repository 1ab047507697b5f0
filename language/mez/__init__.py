"""Check, compile and run MEZ, TEST, Void and Func programs.

The names in `__all__` are the Python API. Every module of this package is internal.
"""

import sys
from typing import TYPE_CHECKING

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"MEZ needs Python 3.11 or newer, and this is Python {sys.version.split()[0]}: "
        "install a newer one from python.org, and run MEZ with that."
    )

__version__ = "0.1.0"
__all__ = ["CompileError", "Problem", "Result", "check", "compile", "run"]

if TYPE_CHECKING:
    from mez.api import CompileError, Result, check, compile, run
    from mez.diagnostics.problem import Problem
else:

    def __getattr__(name):
        """Importing any part of the package imports this file, so it loads nothing until asked."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from mez import api

        return getattr(api, name)
