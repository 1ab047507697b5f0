"""The engines agree on listings that no compiler would write, and on the hard arithmetic."""

import math
import random
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mez.vm.native import Unsuitable
from tests.differential.support import examples
from tests.programs.support import PROGRAMS
from tests.vm.support import frame_listing, listing, on_both, on_both_if_it_ends, run

LABELS = [f"L{number}" for number in range(4)]


def forms(opcodes, operands=("",)):
    return [f"{opcode} {operand}" for opcode in opcodes.split() for operand in operands]


@st.composite
def tangles(draw, *groups):
    """Instructions with jumps to anywhere. Each group is drawn from equally often."""
    lines = draw(st.lists(st.one_of(*map(st.sampled_from, groups)), min_size=6, max_size=30))
    for label in LABELS:
        lines.insert(draw(st.integers(0, len(lines))), f"{label}:")
    return " | ".join(lines)


SMALL = (0, 1, 2, -1, 7)
STACK = tangles(
    forms("Loadi", (*SMALL, 2147483647, -2147483648)),
    [*forms("Load", "ab"), "In"],
    forms("Sto Sti In", "ab") + forms("Out Pop Not"),
    forms("Add Sub Mult Div Eq Les And Or Out"),
    forms("jmp jcxz", LABELS),
)
ACC = tangles(
    forms("LOAD ADD SUB MULT DIV", (*SMALL, 32767, -32768, "a", "b")),
    forms("STORE WRITE READ", "ab"),
    [*forms("STACKR STACKW", (0, 1, "a")), *["PUSH"] * 4, "POP"],
    forms("BR BRNEG BRZNEG BRPOS BRZPOS BRZERO", LABELS),
)
NUMBERS = ("i", "f", "u", "p", 0, 3, -1, 0.5, 2147483647, 1e200)
FRAME = tangles(
    [
        f"Push {a} | Push {b} | {opcode} | {use}"
        for a in NUMBERS
        for b in NUMBERS
        for opcode in forms("Add Subtract Multiply Divide Remainder Quotient Power Atmost")
        for use in ("Print", "Assign i | Pop", "Assign f | Pop", "Assign u | Pop", "Negate | Print")
    ],
    [f"Push {a} | Call again | Assign p | Print" for a in NUMBERS],
    [f"Push {a} | {use}" for a in NUMBERS for use in ("Return", "Push f | Assignitem a | Pop")],
    [f"Push {a} | If {label}" for a in NUMBERS for label in LABELS] + forms("Goto", LABELS),
)
STDIN = "3 0 -1 200 1 0 0 5\n" * 4
STEPS = st.integers(20, 400)


@examples(80)
@given(STACK, STEPS)
def test_stack_listings(body, steps):
    text = listing(f"Loadi 1 | Loadi 2 | Loadi 3 | {body} | Stop")
    on_both_if_it_ends(text, "stack", STDIN, steps)


@examples(80)
@given(ACC, STEPS)
def test_accumulator_listings(body, steps):
    on_both_if_it_ends(listing(f"PUSH | PUSH | {body} | STOP | a 1 | b 2"), "acc", STDIN, steps)


@examples(50)
@given(FRAME, STEPS)
def test_frame_listings(body, steps):
    head = (
        "global int i = 2 | global float f = 1.5 | global unsigned float u | global int a[4]"
        f" | function float again(int p) | {body} | Push p | Return"
    )
    on_both_if_it_ends(frame_listing("Push 1 | Call again | Print", head), "frame", "", steps)


@pytest.mark.parametrize(
    "program",
    [each for each in PROGRAMS if each.is_correct and "examples" in each.path.parts],
    ids=lambda program: program.path.name,
)
def test_the_examples_really_run_natively(program):
    assert on_both(program.text, program.language.name, program.stdin).output == program.stdout


def awkward_floats(count):
    chance = random.Random(7)
    for _ in range(count):
        yield struct.unpack("d", struct.pack("Q", chance.randrange(0x7FF << 52)))[0]
        yield chance.uniform(-1, 1) * 10 ** chance.randint(-6, 17)
        # Near a tie in the 15th digit, and near a power of ten.
        tie = float(f"{chance.randrange(10**14, 10**15)}5e{chance.randint(-20, 0)}")
        yield chance.choice((tie, math.nextafter(tie, 0)))
        yield 10.0 ** chance.randint(-5, 16) * (1 + chance.randint(-9, 9) * 2**-52)
        yield chance.randrange(2**50) / 2 ** chance.randint(0, 12)


def for_each(rows, statement):
    """Runs the statement natively with each row's numbers in a, b and c."""
    reads = "".join(f"scan(Num, {name});" for name in "abc"[: len(rows[0])])
    text = f"Num a, b, c; for (Num n = 0; n < {len(rows)}; n = n + 1) {{ {reads} {statement} }}"
    return run(text, "mez", "native", " ".join(repr(x) for row in rows for x in row)).words


def test_floats_print_as_in_c():
    numbers = list(awkward_floats(4000))
    printed = for_each([(number,) for number in numbers], "print(a);")
    assert printed == [f"{number:.15g}" for number in numbers]


def test_remainders_are_exact():
    numbers, chance = list(awkward_floats(1000)), random.Random(7)
    pairs = [(a, chance.choice(numbers) or 1) for a in numbers]
    for divisor in (chance.randrange(1, 10**6) for _ in range(3000)):
        multiple = float(divisor * chance.randrange(2 ** chance.randint(1, 36)))
        pairs.append((math.nextafter(multiple, chance.choice((0, 1e99))), divisor))
    rows = [(a, b, math.fmod(a, b)) for a, b in pairs]
    assert for_each(rows, "print(a % b == c);") == ["1"] * len(rows)


def test_powers():
    text = """for (Num b = -6.5; b < 7; b = b + 0.5) { for (Num e = -3; e < 70; e = e + 1) {
        if (b != 0 || e >= 0) { print(b ^ e, " ", b ^ e % 10); } } }"""
    assert len(on_both(text, "mez").words) > 3000


def test_texts_survive_being_moved():
    text = """Str kept[50], piece = "é", line;
        for (Num i = 0; i < 3000; i = i + 1) {
            line = line + piece + "😀";
            kept[i % 50] = line + (kept[(i + 7) % 50] + "!");
            if (i % 50 == 49) { line = line + line; piece = piece + "x"; }
            if (i % 100 == 0) { line = ""; kept = {line + "a", piece + piece}; }
            if (i % 499 == 0) { print(kept[3] + i + kept[48] + (kept[1] < kept[2])); }
        }"""
    assert len(on_both(text, "mez").output) > 10_000


@pytest.mark.parametrize(
    ("body", "prints"),
    [
        ("Push 1 | Read i | Push i | If to | Pop | Push 1.0 | to: | Push 2 | Divide | Print", "0"),
        ("Push 7 | Call takes_more | Print", "8"),
        ("Call leaves_more | Print | Print", "21"),
        ('Push "a" | Call echo | Print', "aa"),
    ],
)
def test_the_stepper_runs_what_the_native_engine_cannot_type(body, prints):
    functions = (
        "global int i | function int takes_more() | Push 1 | Add | Return"
        " | function int leaves_more() | Push 1 | Push 2 | Return"
        " | function text echo(text t) | Push t | Push t | Join | Return"
    )
    text = frame_listing(body, functions)
    with pytest.raises(Unsuitable):
        run(text, "frame", "native")
    assert run(text, "frame", "auto", "0").output == prints
