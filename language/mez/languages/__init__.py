"""The registry. A language's own module loads when a program in it is first opened."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, Protocol

from mez.diagnostics.diagnostic import Diagnostic

if TYPE_CHECKING:
    from mez.course.definition import Definition
    from mez.diagnostics.problem import Problem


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
    file: str = ""
    """The `mez.toml` of a course language, which has one of the next two."""
    definition: "Definition | None" = None
    fault: "Problem | None" = None
    """The first error in that file."""

    @property
    def is_assembly(self) -> bool:
        return self.name == self.machine

    @property
    def has_only_diagnostics(self) -> bool:
        """A `mez.toml`, and a program whose `mez.toml` is broken, have no tree and no listing."""
        return self == LANGUAGE_FILES or self.fault is not None

    def analyse(self, text: str, int_bits: int | None = None) -> Analysis:
        if self.has_only_diagnostics:
            from mez.languages.language_files import Report

            return Report(self, text)
        module = import_module(f"{__name__}.{self.name}")
        known = (self.definition,) if self.definition else ()
        analysis: Analysis = module.analyse(*known, text, int_bits)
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

COURSE = Language("course", "this language", "mez-course", (), "acc")
"""What all course languages have in common. Each is made from this by `finding.course`."""
LANGUAGE_FILES = Language("toml", "mez.toml", "toml", (".toml",), "")
NAMED = {**LANGUAGES, LANGUAGE_FILES.name: LANGUAGE_FILES}
"""All that `--lang` takes by name."""
