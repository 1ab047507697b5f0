"""The Pythons on this machine. Run alone, it prints the newest other one that MEZ supports."""

import os
import re
import subprocess
import sys
from pathlib import Path


def installed():
    """By version, from pyenv and from the PATH."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    paths = sorted(pyenv.glob("versions/3.*/bin/python"))
    for folder in map(Path, os.get_exec_path()):
        if not folder.is_relative_to(pyenv):
            paths += sorted(folder.glob("python3.*[0-9]"))
    found = {}
    for path in paths:
        said = subprocess.run([path, "--version"], capture_output=True, text=True).stdout
        if version := re.match(r"Python (\d+)\.(\d+)\.(\d+)", said):
            found.setdefault(tuple(map(int, version.groups())), path)
    return found


if __name__ == "__main__":
    others = {
        version: path
        for version, path in installed().items()
        if version >= (3, 11) and version[:2] != sys.version_info[:2]
    }
    print(others[max(others)] if others else "")
