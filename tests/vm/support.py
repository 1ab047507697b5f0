"""Runs a program on one engine, with no falling back to the other."""

from typing import NamedTuple

from mez import toolchain
from mez.document import Document
from mez.languages import LANGUAGES
from mez.vm.console import Console
from mez.vm.faults import Fault
from mez.vm.input import text_reader
from mez.vm.native import run_natively

WARNING_MARK = "<warning>"


class Run(NamedTuple):
    output: str
    """With `WARNING_MARK` where the overflow warning came."""
    error: object = None
    warning: object = None

    @property
    def words(self):
        return self.output.replace(WARNING_MARK, "").split()


def document(text, language, int_bits=None):
    found = Document(text, LANGUAGES[language], int_bits)
    assert not [each for each in found.diagnostics() if each.is_error], text
    return found


def run(text, language, engine, stdin="", max_steps=None, int_bits=None):
    output = []
    console = Console(text_reader(stdin), output.append, lambda _: output.append(WARNING_MARK))
    source, error = document(text, language, int_bits), None
    if engine != "native":
        error = toolchain.run(
            source, console, toolchain.Options(engine, max_steps, names_loop=False)
        ).error
    else:
        try:
            run_natively(toolchain.load(toolchain.build(source)), console, max_steps)
        except Fault as fault:
            error = fault.diagnostic
    return Run("".join(output), error, console.warning)


def on_both(text, language, stdin="", **options):
    """The engines must agree on everything: output, messages and their places."""
    stepped = run(text, language, "step", stdin, **options)
    assert run(text, language, "native", stdin, **options) == stepped, text
    return stepped


def on_both_if_it_ends(text, language, stdin, steps):
    """Code that counts its steps is not the same code, so a program that ends also runs freely."""
    limited = on_both(text, language, stdin, max_steps=steps)
    if not limited.error or limited.error.code != "step-limit":
        assert run(text, language, "native", stdin) == limited, text


def line_of(diagnostic, text):
    return text.count("\n", 0, diagnostic.span.start) + 1


def listing(instructions):
    return instructions.replace(" | ", "\n") + "\n"


def frame_listing(body, head=""):
    return listing(f"{head} | function int main() | {body} | Push 0 | Return")
