"""Accumulator assembly."""

from mez.machines.acc.assembler import AccReader
from mez.machines.assembly.analysis import AssemblyAnalysis


def analyse(text: str, int_bits: int | None) -> AssemblyAnalysis:
    return AssemblyAnalysis(text, AccReader, int_bits)
