"""From a document with no errors to its listing, and on to a run."""

from importlib import import_module
from typing import TYPE_CHECKING, cast

from mez.document import Document
from mez.machines.listing import Listing
from mez.machines.lowering import lower as load
from mez.vm.console import Console
from mez.vm.running import Options, Outcome, execute

if TYPE_CHECKING:
    from mez.machines.assembly.analysis import AssemblyAnalysis
    from mez.semantics.analysis import SourceAnalysis

__all__ = ["Options", "Outcome", "build", "load", "run"]


def run(document: Document, console: Console, options: Options) -> Outcome:
    listing = build(document)
    tracer = None
    if options.trace:
        from mez.machines.trace import Tracer

        tracer = Tracer(listing, document.lines, options.trace)
    return execute(load(listing), console, options, tracer)


def build(document: Document) -> Listing:
    if document.language.is_assembly:
        return cast("AssemblyAnalysis", document.analysis).listing()
    program = cast("SourceAnalysis", document.analysis).program()
    listing: Listing = import_module(f"mez.codegen.{document.language.machine}").generate(program)
    return listing
