"""Stack assembly."""

from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.stack.assembler import StackReader


def analyse(text: str, int_bits: int | None) -> AssemblyAnalysis:
    return AssemblyAnalysis(text, StackReader, int_bits)
