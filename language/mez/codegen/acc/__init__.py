"""Code for the accumulator machine, in the form that the course's VirtMach loads."""

from mez.codegen.acc.statements import generate

__all__ = ["generate"]
