"""Frame assembly."""

from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.frame.assembler import FrameReader


def analyse(text: str, int_bits: int | None) -> AssemblyAnalysis:
    return AssemblyAnalysis(text, FrameReader, int_bits)
