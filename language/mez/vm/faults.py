"""Everything that can go wrong in a run, in the words that both engines use."""

import math

from mez.diagnostics.diagnostic import Diagnostic, Severity
from mez.text.span import Span
from mez.vm.core import Storage
from mez.vm.values import int_range, show, wrapped

MEMORY_MIB = 256
THE_LIMIT = f"the limit of {MEMORY_MIB} MiB of memory"
OVERFLOW = "integer-overflow"
STANDARD_CELLS = 1_000
"""The size of the stack of the course's VirtMach."""
ENDLESS = "look for a loop whose condition never becomes false"


class Fault(Exception):
    """Ends the run. The engine that meets it adds the place."""

    def __init__(self, code: str, message: str, help: str) -> None:
        super().__init__(message)
        self.code = code
        self.help = help
        self.span: Span | None = None

    def at(self, span: Span) -> "Fault":
        """The first place given is the most exact, and stays."""
        self.span = self.span or span
        return self

    @property
    def diagnostic(self) -> Diagnostic:
        return Diagnostic(self.code, str(self), self.span or Span(0, 0), self.help)


def integer_overflow(number: float, bits: int, span: Span) -> Diagnostic:
    help = _integers(bits)
    if bits < 32:
        help += '; "--int-bits 32" gives the wider ones that the course\'s VirtMach computes with'
    result = wrapped(int(number), bits)
    message = f"{show(number)} does not fit in a {bits}-bit integer, so it wrapped to {result}"
    return Diagnostic(OVERFLOW, message, span, help, Severity.WARNING)


def many_cells(span: Span) -> Diagnostic:
    message = f"the course's machine refuses more than {STANDARD_CELLS:,} cells on its stack"
    help = "it runs here, but VirtMach would stop: does every PUSH have its POP?"
    return Diagnostic("nonstandard", message, span, help, Severity.WARNING)


def division_by_zero() -> Fault:
    help = "check that the divisor is not 0 before you divide"
    return Fault("division-by-zero", "the program divided by zero", help)


def not_finite(result: float) -> Fault:
    if math.isnan(result):
        help = "a negative number has no fractional power, and 0 has no negative one"
        return Fault("not-finite", "this power has no answer", help)
    help = "numbers go up to about 1.8e+308"
    return Fault("not-finite", "the result is too large to be a number", help)


def bad_index(array: Storage, index: float) -> Fault:
    help = (
        f'the indexes of "{array.name}" are the whole numbers from 0 to {(array.length or 0) - 1}'
    )
    if index == int(index):
        message = f'index {show(index)} is outside the array "{array.name}"'
    else:
        # Not as it prints, because 3.0000000000000004 prints as 3.
        message = f"index {index!r} is not a whole number"
    return Fault("index-out-of-range", message, help)


def negative_unsigned(variable: Storage, number: float) -> Fault:
    message = f'"{variable.name}" is unsigned, so it cannot hold {show(number)}'
    return Fault("negative-unsigned", message, 'remove "unsigned" if it may go below 0')


def wrong_type() -> Fault:
    message = "this instruction found text where it needs a number, or a number where it needs text"
    return Fault("wrong-value-type", message, '"mez run --trace" shows the stack at each step')


def not_a_number(word: str, wanted: str) -> Fault:
    message = f"the input {_quoted(word)} is not {wanted}"
    help = "type digits, with a sign in front if you need one"
    if "," in word or "，" in word:
        message += ": it has a comma"
        help = "put a space between numbers"
        help += ", and write a fraction with a point, as in 3.5" if wanted == "a number" else ""
    elif "." in word and wanted != "a number":
        help = "the program reads an integer here, which cannot have a fraction"
    return Fault("input-not-a-number", message, help)


def input_too_large(word: str, bits: int | None) -> Fault:
    holder = f"a {bits}-bit integer" if bits else "a number"
    help = _integers(bits) if bits else "numbers go up to about 1.8e+308"
    return Fault("input-out-of-range", f"the input {_quoted(word)} does not fit in {holder}", help)


def end_of_input(wanted: str) -> Fault:
    message = f"the input ended, but the program still needs {wanted}"
    return Fault("end-of-input", message, "give a value for each time that the program reads")


def stack_underflow() -> Fault:
    message = "this instruction needs more values than the stack holds"
    return Fault("stack-underflow", message, '"mez run --trace" shows the stack at each step')


def no_such_cell(distance: int, depth: int) -> Fault:
    message = f"the stack has no cell {distance} below its top"
    help = f"its cells are at 0 (the top) to {depth - 1}" if depth else "it is empty: PUSH adds one"
    return Fault("stack-underflow", message, help)


def stack_overflow() -> Fault:
    help = "look for a loop that leaves more on the stack each time round"
    return Fault("stack-overflow", f"the stack has grown past {THE_LIMIT}", help)


def calls_too_deep(function: str) -> Fault:
    message = f'this call to "{function}" is too deep: unfinished calls have reached {THE_LIMIT}'
    help = "a recursive function needs a case that returns without calling again, and must reach it"
    return Fault("stack-overflow", message, help)


def past_the_end() -> Fault:
    help = "every path must end in an instruction that stops the program or returns"
    return Fault("past-the-end", "the program ran past its last instruction", help)


def array_too_large(name: str) -> Fault:
    help = f"all arrays together may have {(MEMORY_MIB << 20) // 8:,} elements"
    return Fault("memory-limit", f'the array "{name}" goes over {THE_LIMIT}', help)


def text_too_large() -> Fault:
    help = "look for a loop that keeps making a text longer"
    return Fault("memory-limit", f"the program's text goes over {THE_LIMIT}", help)


def out_of_memory() -> Fault:
    help = "use smaller arrays and texts, or let the process have more memory"
    return Fault("memory-limit", "the computer has no more memory for this program", help)


def step_limit(steps: int) -> Fault:
    plural = "" if steps == 1 else "s"
    message = f"the program had not finished after its limit of {steps:,} step{plural}"
    return Fault("step-limit", message, f'{ENDLESS}, or raise "--max-steps"')


def time_limit(seconds: float) -> Fault:
    message = f"the program had not finished after its time limit of {seconds:g} s"
    return Fault("time-limit", message, f"{ENDLESS}, or for input that never comes")


def _integers(bits: int) -> str:
    least, greatest = int_range(bits)
    return f"integers here go from {least} to {greatest}"


def _quoted(word: str) -> str:
    return f'"{word}"' if len(word) <= 40 else f'"{word[:37]}..."'
