"""What the operators compute, and how values print."""

import math

from mez.vm.core import Value


def show(value: Value) -> str:
    # Adding 0.0 turns a negative zero into zero.
    return f"{value + 0.0:.15g}" if isinstance(value, float) else str(value)


def int_range(bits: int) -> tuple[int, int]:
    """The least and the greatest integer."""
    return -(1 << bits - 1), (1 << bits - 1) - 1


def wrapped(number: int, bits: int) -> int:
    half = 1 << bits - 1
    return (number + half) % (2 * half) - half


def multiply(a: float, b: float) -> float:
    # The signs raise TypeError for a text, which Python would repeat.
    return +a * +b


def divide(a: float, b: float) -> float:
    # Integers are so far below 2^53 that their quotient never rounds up to the next whole number.
    return int(a / b) if type(a) is type(b) is int else a / b


def quotient(a: float, b: float) -> float:
    return math.modf(a / b)[1]


def remainder(a: float, b: float) -> float:
    if b == 0:
        raise ZeroDivisionError
    return math.fmod(a, b)


def power(base: float, exponent: float) -> float:
    """Not finite where there is no answer. Squares and square roots are exact on every platform."""
    try:
        if exponent == 2:
            return math.fabs(base) * math.fabs(base)
        return math.sqrt(base) if exponent == 0.5 else math.pow(base, exponent)
    except OverflowError:
        return math.inf
    except ValueError:
        return math.nan


def encoded(text: str) -> bytes:
    """UTF-8, which sorts as code points do. An editor's text may hold half a surrogate pair."""
    return text.encode("utf-8", "surrogatepass")
