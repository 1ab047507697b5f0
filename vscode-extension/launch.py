"""Starts a bundled server: `python -I launch.py lsp`, or `dap`."""

import runpy
import sys
from pathlib import Path

# First, so that the user's own version of a package never replaces the bundled one.
sys.path.insert(0, str(Path(__file__).parent / "dist" / "packages"))
runpy.run_module(f"mez_server.{sys.argv.pop(1)}", run_name="__main__")
