"""Runs in Pyodide, and writes two archives. Bytecode in them saves most of Python's start.

libraries.zip  the standard library and our dependencies, imported straight from the archive
mez.zip        our packages, which are unpacked, since they open files that lie beside their modules
"""

import hashlib
import marshal
import pkgutil
import re
import sys
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

PROJECT = Path("/project")
DIST, CACHE = PROJECT / "runtime/dist", PROJECT / "runtime/.cache"
OURS = {"mez": PROJECT / "language", "mez_server": PROJECT / "server"}
STANDARD = next(path for path in sys.path if path.endswith(".zip"))
LIBRARIES = CACHE / "libraries"

LEFT_OUT = re.compile(
    r"(bin|pygments|markdown_it|mdurl|_pyrepl|doctest|email|http|imaplib|mailbox|multiprocessing"
    r"|optparse|pdb|pickletools|pydoc|smtplib|unittest|wsgiref|xml|xmlrpc)\b"
)
"""Large, and of no use here. Whatever of them is imported after all stays in."""
NEVER_IMPORTED = ("__main__", "mez.host.installed", "mez.cli", "mez.codegen.c.runner")

AS_WRITTEN = ("mez", "pyodide", "_pyodide")
"""These keep their assertions and docstrings."""

Files = Iterator[tuple[str, bytes]]


def main() -> None:
    (CACHE / "bytecode").mkdir(exist_ok=True)
    ours = (file for name, root in OURS.items() for file in files_in(root, name))
    write(DIST / "mez.zip", ours, lambda _: True)
    used = used_files()
    with ZipFile(STANDARD) as archive:
        standard = [(name, archive.read(name)) for name in archive.namelist()]
    libraries = (*standard, *files_in(LIBRARIES, ""))
    kept = ((name, data) for name, data in libraries if name in used or not LEFT_OUT.match(name))
    write(DIST / "libraries.zip", kept, used.__contains__)


def used_files() -> set[str]:
    """Those that our modules import. The others are rarely needed, and are smaller as source."""
    sys.dont_write_bytecode, sys.pycache_prefix = False, str(CACHE / "imported")
    with ZipFile(DIST / "mez.zip") as archive:
        archive.extractall("/ours")
    sys.path += ["/ours", str(LIBRARIES)]
    for name in OURS:
        for module in pkgutil.walk_packages(import_module(name).__path__, f"{name}."):
            if not any(part in module.name for part in NEVER_IMPORTED):
                import_module(module.name)
    paths = (getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
    return {path.removeprefix(f"{STANDARD}/").removeprefix(f"{LIBRARIES}/") for path in paths}


def files_in(root: Path, folder: str) -> Files:
    for path in sorted((root / folder).rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            yield path.relative_to(root).as_posix(), path.read_bytes()


def write(path: Path, files: Files, is_compiled: Callable[[str], bool]) -> None:
    with ZipFile(path, "w") as archive:
        for name, data in files:
            if name.endswith(".py") and is_compiled(name):
                name, data = f"{name}c", bytecode(name, data)
            archive.writestr(ZipInfo(name), data, ZIP_DEFLATED, 9)


def bytecode(name: str, source: bytes) -> bytes:
    kept = CACHE / "bytecode" / hashlib.sha256(name.encode() + source).hexdigest()
    if not kept.exists():
        optimize = 0 if name.startswith(AS_WRITTEN) else 2
        code = compile(source, name, "exec", dont_inherit=True, optimize=optimize)
        kept.write_bytes(MAGIC_NUMBER + bytes(12) + marshal.dumps(code))
    return kept.read_bytes()


main()
