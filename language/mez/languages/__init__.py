"""The registry. A language's own module loads when a program in it is first opened."""

from importlib import import_module
from typing import NamedTuple, Protocol

from mez.diagnostics.diagnostic import Diagnostic


class Analysis(Protocol):
    """What is known about one text, kept up to date as the text changes."""

    def update(self, text: str) -> None: ...

    def diagnostics(self) -> list[Diagnostic]:
        """In source order, and one more than `MAX_SHOWN` at most, errors being kept first."""


class Language(NamedTuple):
    name: str
    """As `--lang` takes it. It also names the module in this package."""
    title: str
    editor_id: str
    extensions: tuple[str, ...]
    machine: str
    """The name of the assembly language that it compiles to, or is."""
    compiles_to_c: bool = False

    @property
    def is_assembly(self) -> bool:
        return self.name == self.machine

    def analyse(self, text: str, int_bits: int | None = None) -> Analysis:
        analysis: Analysis = import_module(f"{__name__}.{self.name}").analyse(text, int_bits)
        return analysis


LANGUAGES = {
    language.name: language
    for language in (
        Language("mez", "MEZ", "mez", (".mez",), "frame", compiles_to_c=True),
        Language("test", "TEST", "mez-test", (".msct",), "stack"),
        Language("void", "Void", "mez-void", (".sp19", ".void"), "acc"),
        Language("func", "Func", "mez-func", (".fnc",), "frame"),
        Language("stack", "stack assembly", "mez-stack", (".stackasm",), "stack"),
        Language("acc", "accumulator assembly", "mez-acc", (".accasm",), "acc"),
        Language("frame", "frame assembly", "mez-frame", (".frameasm",), "frame"),
    )
}
