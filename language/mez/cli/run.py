"""`mez run FILE`"""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, cast

from mez import toolchain
from mez.cli import terminal
from mez.cli.source import STDIN, Source, add_file_arguments, open_source, show_errors
from mez.cli.status import Refusal, Status
from mez.vm.console import Console
from mez.vm.input import stream_reader
from mez.vm.running import ENGINES, Options, Outcome

if TYPE_CHECKING:
    from mez.semantics.analysis import SourceAnalysis


def execute(options: argparse.Namespace) -> Status:
    if options.trace and options.engine in ("native", "c"):
        raise Refusal(f"--trace needs the stepper, so it cannot go with --engine {options.engine}")
    if options.max_steps and options.engine == "c":
        raise Refusal("--engine c does not count steps; use --timeout in place of --max-steps")
    source = open_source(options)
    if show_errors(source):
        return Status.ERRORS
    try:
        outcome = _run_as_c(source, options) if options.engine == "c" else _run(source, options)
    except OSError as error:
        if not terminal.is_closed_pipe(error):
            raise
        # Nobody reads the output any more, as in `mez run endless.mez | head`.
        terminal.discard(sys.stdout)
        terminal.discard(sys.stderr)
        return Status.FINE
    if outcome.error:
        source.show(outcome.error)
        if source.path == STDIN and outcome.error.code == "end-of-input":
            terminal.note("standard input held the program; to give it input, run it from a file")
        return Status.RUN_TIME_ERROR
    return Status.FINE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--engine",
        choices=(*ENGINES, "c"),
        default="auto",
        help="auto (the default) starts on the stepper and moves a long run to the native engine; "
        "c uses your C compiler",
    )
    parser.add_argument(
        "--max-steps", type=positive(int), metavar="N", help="stop after N machine instructions"
    )
    parser.add_argument("--timeout", type=positive(float), metavar="S", help="stop after S seconds")
    parser.add_argument(
        "--trace", action="store_true", help="show each instruction as it runs, on standard error"
    )
    add_file_arguments(parser)


def _run(source: Source, options: argparse.Namespace) -> Outcome:
    trace = sys.stderr.write if options.trace else None
    settings = Options(options.engine, options.max_steps, options.timeout, trace, terminal.note)
    return toolchain.run(source.document, _console(source), settings)


def _run_as_c(source: Source, options: argparse.Namespace) -> Outcome:
    from mez.codegen.c import runner
    from mez.emit import obstacle

    if reason := obstacle(source.document.language, "c"):
        raise Refusal(reason)
    program = cast("SourceAnalysis", source.document.analysis).program()
    console = _console(source)
    try:
        outcome = runner.run(program, console, options.timeout)
    except runner.CError as error:
        raise Refusal(str(error)) from None
    if outcome.error and outcome.error.code == "time-limit":
        from mez.vm.endless import with_its_loop

        core = toolchain.load(toolchain.build(source.document))
        return outcome._replace(error=with_its_loop(outcome.error, core, console.first_input))
    return outcome


def _console(source: Source) -> Console:
    def write(text: str) -> None:
        sys.stdout.write(text)
        sys.stdout.flush()

    prompt = partial(terminal.write, sys.stderr) if sys.stdin.isatty() else None
    return Console(stream_reader(sys.stdin.buffer), write, source.show, prompt)


def positive(kind: type[int] | type[float]) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            if 0 < (number := kind(text)) < 2**63:
                return number
        except ValueError:
            pass
        noun = "whole number" if kind is int else "number"
        raise argparse.ArgumentTypeError(f'"{text}" is not a {noun} above 0')

    return convert
