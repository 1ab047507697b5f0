"""The `mez` command. A subcommand is a module here with `add_arguments` and `execute`."""

import argparse
import atexit
import gc
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from mez import __version__, recursion
from mez.cli import terminal
from mez.cli.status import Refusal, Status, means_no_memory
from mez.text.files import reason

COMMANDS = {
    "run": "Check a program, compile it and run it",
    "check": "Report the mistakes in files and folders",
    "build": "Write a program's assembly, C, tokens or syntax tree",
    "fmt": "Lay programs out tidily, in place",
    "test": "Run programs on cases, and compare their output",
    "init": "Set up a course's language from its handout's BNF",
    "test-compiler": "Find the smallest programs that your compiler gets wrong",
    "debug": "Step through a program or a listing, forwards and backwards",
    "explain": "Explain a diagnostic code, with a wrong and a mended example",
}

_EPILOG = """\
examples:
  mez run hello.mez
  mez check submissions/
  mez explain undeclared-variable

"mez help COMMAND" lists a command's options.

exit status: 0 fine (warnings too), 1 errors in the program, 2 wrong usage or
an unreadable file, 3 a run-time error or limit, 130 interrupted"""

# Given a width, argparse does not import shutil to ask for one, which slows every start.
_FORMATTER = partial(argparse.RawDescriptionHelpFormatter, width=80)


def main(arguments: Sequence[str] | None = None) -> int:
    # Nearly all that a command allocates lives until it exits, so collecting is mostly wasted.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    recursion.make_room()
    terminal.prepare()
    try:
        return _execute(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        terminal.write(sys.stderr, "\ninterrupted\n")
        return Status.INTERRUPTED
    except Exception as error:
        if not means_no_memory(error):
            _explain(error)
            return Status.USAGE
    gc.collect()
    terminal.complain("this computer ran out of memory; close other programs, and try again")
    return Status.USAGE


def _explain(error: Exception) -> None:
    if isinstance(error, Refusal):
        terminal.complain(str(error))
    elif isinstance(error, OSError):
        terminal.discard(sys.stdout)
        terminal.complain(f"input or output failed: {reason(error)}")
    else:
        terminal.complain(f"this is a fault in mez itself, not in your program: {error!r}")


def _execute(arguments: Sequence[str]) -> Status:
    if arguments and arguments[0] == "help":
        arguments = [*arguments[1:2], "--help"]
    parser = argparse.ArgumentParser(
        prog="mez",
        description="Check, compile and run MEZ, TEST, Void and Func programs, and their assembly.",
        epilog=_EPILOG,
        formatter_class=_FORMATTER,
    )
    parser.add_argument("--version", action="version", version=f"mez {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    # To start quickly, only the command in use is loaded.
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        command = commands.add_parser(
            name, help=COMMANDS[name], description=f"{COMMANDS[name]}.", formatter_class=_FORMATTER
        )
        module = import_module(f"{__name__}.{name.replace('-', '_')}")
        module.add_arguments(command)
        command.set_defaults(execute=module.execute)
    if not arguments:
        terminal.write(sys.stderr, parser.format_help())
        return Status.USAGE
    if "." in arguments[0]:
        parser.error(f'a command comes before the file, as in "mez run {arguments[0]}"')
    options = parser.parse_args(arguments)
    status: Status = options.execute(options)
    return status
