"""Starts a bundled server: `python -I launch.py lsp`, or `dap`. `probe` describes this Python.

An old Python 3 must be able to read this file, to say how old it is.
"""

import json
import runpy
import sys
from importlib import import_module
from pathlib import Path


def has_wasmtime() -> bool:
    try:
        import_module("wasmtime").Engine()
    except Exception:
        return False
    return True


# First, so that the user's own version of a package never replaces the bundled one.
sys.path.insert(0, str(Path(__file__).parent / "dist" / "packages"))
if sys.argv[1] == "probe":
    facts = {"executable": sys.executable, "minor": sys.version_info[1], "isFast": has_wasmtime()}
    print(json.dumps(facts))
else:
    runpy.run_module("mez_server." + sys.argv.pop(1), run_name="__main__")
