"""Every instruction of every machine, on both engines."""

import pytest

from mez import toolchain
from mez.machines import machine_named
from tests.vm.support import document, frame_listing, listing, on_both


def binary(opcode, *pairs):
    return " | ".join(f"Loadi {a} | Loadi {b} | {opcode} | Out" for a, b in pairs)


def frame_binary(opcode, *pairs):
    return " | ".join(f'Push {a} | Push {b} | {opcode} | Print | Print " "' for a, b in pairs)


def branch(opcode):
    return " | ".join(
        f"LOAD {number} | {opcode} L{n} | WRITE {number} | L{n}: NOOP"
        for n, number in enumerate((-1, 0, 1))
    )


ORDERS = (1, 2), (2, 2), (3, 2)
TRUTHS = (0, 0), (0, 5), (-5, 0), (2, 4)
STACK = [
    ("Loadi 4 | Sti a | Load a | Load b | Out | Out", "0 4"),
    ("Loadi 4 | Sto a | Out | Load a | Out", "4 4"),
    ("Loadi 1 | Loadi 2 | Pop | Out", "1"),
    ("ENTER 1 | CAL f | Stop | f: ENTER 1 | In | Sto 0 | Load 0 | Out | RETURN", "11"),
    (binary("Add", (7, -9)), "-2"),
    (binary("Sub", (7, 9)), "-2"),
    (binary("Mult", (7, -9)), "-63"),
    (binary("Div", (7, 2), (-7, 2), (7, -2), (7, -1)), "3 -3 -3 -7"),
    (binary("Eq", *ORDERS), "0 1 0"),
    (binary("Noteq", *ORDERS), "1 0 1"),
    (binary("Gt", *ORDERS), "0 0 1"),
    (binary("Les", *ORDERS), "1 0 0"),
    (binary("Ge", *ORDERS), "0 1 1"),
    (binary("Le", *ORDERS), "1 1 0"),
    (binary("And", *TRUTHS), "0 0 0 1"),
    (binary("Or", *TRUTHS), "0 1 1 1"),
    ("Loadi 0 | Not | Out | Loadi -3 | Not | Out", "1 0"),
    ("jmp over | Loadi 1 | Out | over: | Loadi 2 | Out", "2"),
    ("Loadi 9 | Loadi 0 | jcxz over | Loadi 1 | Out | over: | Out", "9"),
    ("Loadi 9 | Loadi 5 | jcxz over | Loadi 1 | Out | over: | Out", "1 9"),
    ("In | In 3 | Out | Load 3 | Out", "11 22"),
    ("Stop | Loadi 1 | Out", ""),
]
SHOW = "STORE x | WRITE x"
ACC = [
    (f"LOAD 5 | {SHOW} | LOAD y | {SHOW}", "5 3"),
    (f"LOAD 8 | COPY x y | WRITE x | {SHOW}", "3 8"),
    (f"LOAD 5 | ADD y | ADD -1 | {SHOW}", "7"),
    (f"LOAD 5 | SUB y | SUB -1 | {SHOW}", "3"),
    (f"LOAD 5 | MULT y | MULT -1 | {SHOW}", "-15"),
    (f"LOAD -17 | DIV y | DIV 2 | {SHOW}", "-2"),
    (branch("BR"), ""),
    (branch("BRNEG"), "0 1"),
    (branch("BRZNEG"), "1"),
    (branch("BRPOS"), "-1 0"),
    (branch("BRZPOS"), "-1"),
    (branch("BRZERO"), "-1 1"),
    ("READ x | READ y | WRITE y | WRITE x", "22 11"),
    (f"PUSH | PUSH | LOAD 4 | STACKW 1 | POP | LOAD 0 | STACKR 0 | {SHOW}", "4"),
    (f"PUSH | LOAD 4 | STACKW 0 | POP | PUSH | LOAD 0 | STACKR 0 | {SHOW}", "4"),
    (f"PUSH | PUSH | PUSH | PUSH | LOAD 6 | STACKW y | LOAD 0 | STACKR 3 | {SHOW}", "6"),
    (f"PUSH | LOAD 6 | STACKW 0 | PUSH | PUSH | PUSH | LOAD 0 | STACKR y | {SHOW}", "6"),
]
FRAME_HEAD = (
    'global int i | global float f = 1.5 | global text t = "é" | global float a[3]'
    " | global text names[2] | global int counts[2]"
)
FUNCTIONS = (
    "function int less(int p, float q) | local int i = 100"
    " | Push p | Push q | Subtract | Push i | Add | Return"
)
TEXTS = ('"a"', '"ab"'), ('"é"', '"é"'), ('"😀"', '"\\u{ffff}"')
FRAME = [
    ("Push f | Print | Push t | Print | Push i | Print", "1.5é0"),
    ("Push -2.9 | Assign i | Print | Push i | Print", "-2-2"),
    ("Push 3 | Assign f | Push 2 | Divide | Print", "1.5"),
    ("Push 1 | Push 2 | Pop | Print", "1"),
    (frame_binary("Add", (1, 2), (0.1, 0.2), (1, 0.5)), "3 0.3 1.5"),
    (frame_binary("Subtract", (1, 2), (0.5, 2)), "-1 -1.5"),
    (frame_binary("Multiply", (3, 2), (-1, 0.0), (1e10, 1e10)), "6 0 1e+20"),
    (frame_binary("Divide", (-7, 2), (7, 2.0), (1, 3e5)), "-3 3.5 3.33333333333333e-06"),
    (frame_binary("Quotient", (-7, 2), (7.5, 0.5)), "-3 15"),
    (
        frame_binary("Remainder", (-7, 2), (7, -2), (7.5, 2), (1e300, 7), (2, 0.75)),
        "-1 1 1.5 1 0.5",
    ),
    (frame_binary("Power", (2, 10), (2, -1), (9, 0.5), (-1, 99), (0, 0)), "1024 0.5 3 -1 1"),
    ("Push 3 | Negate | Print | Push f | Negate | Print", "-3-1.5"),
    (frame_binary("Lessthan", *ORDERS, (1, 1.5), *TEXTS), "1 0 0 1 1 0 0"),
    (frame_binary("Greaterthan", *ORDERS, (1, 1.5), *TEXTS), "0 0 1 0 0 0 1"),
    (frame_binary("Equalto", *ORDERS, (1, 1.0), *TEXTS), "0 1 0 1 0 1 0"),
    (frame_binary("Notequalto", *ORDERS, (1, 1.0), *TEXTS), "1 0 1 0 1 0 1"),
    (frame_binary("Atmost", *ORDERS, *TEXTS), "1 1 0 1 1 0"),
    (frame_binary("Atleast", *ORDERS, *TEXTS), "0 1 1 0 1 1"),
    (frame_binary("Join", ("t", '"x"'), ('""', "t")), "éx é"),
    ("Push 0.0 | Not | Print | Push 0.1 | Not | Print", "10"),
    ("Push 1 | Tofloat | Push 2 | Divide | Print", "0.5"),
    ("Push t | Push f | Totext | Join | Print", "é1.5"),
    ('Goto over | Print "a" | over: | Print "b"', "b"),
    ('Push 0.0 | If 3 | Print "a" | Push 2 | If over | Print "b" | over:', "b"),
    (
        "Read i | Read | Read f | Read t | Push i | Print | Push f | Print | Push t | Print",
        "1133end",
    ),
    ("Push 2 | Push 7 | Assignitem a | Print | Push 2.0 | Pushitem a | Print", "77"),
    ("Push 1 | Push 7.9 | Assignitem counts | Print", "7"),
    ("Push 1 | Readitem names | Push 1 | Pushitem names | Print", "11 22"),
    (
        "Push 4 | Push 5 | Fill a 2 | Push 1 | Pushitem a | Print"
        " | Push 6 | Fill a 1 | Push 1 | Pushitem a | Print",
        "50",
    ),
]
CASES = [
    *(("stack", listing(f"{body} | Stop"), prints) for body, prints in STACK),
    *(("acc", listing(f"{body} | STOP | x 0 | y 3"), prints) for body, prints in ACC),
    *(("frame", frame_listing(body, FRAME_HEAD), prints) for body, prints in FRAME),
    ("frame", frame_listing("Push 9.9 | Push 2.5 | Call less | Print", FUNCTIONS), "106"),
]


@pytest.mark.parametrize(("machine", "text", "prints"), CASES, ids=range(len(CASES)))
def test_instruction(machine, text, prints):
    run = on_both(text, machine, "11 22\n33\nend\n")
    assert (run.words, run.error, run.warning) == (prints.split(), None, None), text


@pytest.mark.parametrize("machine", ["stack", "acc", "frame"])
def test_the_cases_use_every_instruction(machine):
    listings = [toolchain.build(document(text, name)) for name, text, _ in CASES if name == machine]
    used = {each.opcode.signature for found in listings for each in found.instructions}
    assert used == {opcode.signature for opcode in machine_named(machine).opcodes}


@pytest.mark.parametrize(("machine", "count"), [("stack", 22), ("acc", 21), ("frame", 18)])
def test_the_documents_instructions_are_the_standard_ones(machine, count):
    assert len({op.name for op in machine_named(machine).opcodes if op.is_standard}) == count
