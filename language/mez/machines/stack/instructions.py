"""The 22 instructions of the course's machine, then those that textbooks and other courses add."""

from mez.machines.machine import LABEL, LOAD, STORE, Kind, Machine, Opcode, Slot, binary
from mez.semantics.program import Type
from mez.text.span import Span
from mez.vm.core import Op, Routine

CELL = {"cell": Kind.VARIABLE}


def _test(name: str, result: str, condition: str, op: Op) -> Opcode:
    return binary(name, result, f"1 if {condition}, else 0", op)


MACHINE = Machine(
    "stack",
    32,
    [
        Opcode("Load", CELL, "-> value", "Pushes the value that the cell holds.", (LOAD,)),
        Opcode("Loadi", {"number": Kind.INTEGER}, "-> number", "Pushes the number.", (LOAD,)),
        Opcode(
            "Sto",
            CELL,
            "value -> value",
            "Copies the top value into the cell, and leaves it on the stack.",
            (STORE, LOAD),
        ),
        Opcode("Sti", CELL, "value ->", "Pops the top value into the cell.", (STORE,)),
        binary("Add", "a+b", "their sum", Op.ADD),
        binary("Sub", "a-b", "a minus b", Op.SUBTRACT),
        binary("Mult", "a*b", "their product", Op.MULTIPLY),
        binary("Div", "a/b", "a divided by b, without the fraction", Op.DIVIDE),
        Opcode(
            "jmp", LABEL, "", "Goes on at the label.", ((Op.JUMP, Slot.FIRST),), aliases=("BR",)
        ),
        Opcode(
            "jcxz",
            LABEL,
            "condition ->",
            "Pops a value, and goes on at the label if it is 0 (false).",
            ((Op.JUMP_IF_ZERO, Slot.FIRST),),
            aliases=("BRF",),
        ),
        _test("Eq", "a==b", "they are equal", Op.EQUAL),
        _test("Noteq", "a!=b", "they differ", Op.NOT_EQUAL),
        _test("Gt", "a>b", "a is greater than b", Op.GREATER),
        _test("Les", "a<b", "a is less than b", Op.LESS),
        _test("Ge", "a>=b", "a is at least b", Op.AT_LEAST),
        _test("Le", "a<=b", "a is at most b", Op.AT_MOST),
        _test("And", "a&&b", "neither is 0", Op.AND),
        _test("Or", "a||b", "at least one is not 0", Op.OR),
        Opcode("Not", {}, "a -> !a", "Pops a value, and pushes 1 if it is 0, else 0.", (Op.NOT,)),
        Opcode("In", {}, "-> number", "Reads a whole number and pushes it.", (Op.READ,)),
        Opcode(
            "In",
            CELL,
            "",
            "Reads a whole number straight into the cell.",
            ((Op.READ, Slot.FIRST), STORE),
            is_standard=False,
        ),
        Opcode(
            "Out",
            {},
            "value ->",
            "Pops a value and prints it on a line of its own.",
            (Op.WRITE, (Op.WRITE_TEXT, "\n")),
        ),
        Opcode("Stop", {}, "", "Ends the program.", (Op.STOP,)),
        Opcode("Pop", {}, "value ->", "Throws the top value away.", (Op.DROP,), is_standard=False),
        Opcode(
            "CAL",
            LABEL,
            "",
            "Calls the function that starts at the label, with a new frame.",
            ((Op.CALL, Slot.FIRST),),
            is_standard=False,
        ),
        Opcode(
            "ENTER",
            {"count": Kind.INTEGER},
            "",
            "Gives the frame that many cells. Each call has cells of its own, which start as 0.",
            (),
            is_standard=False,
        ),
        Opcode(
            "RETURN",
            {},
            "",
            "Ends the call. In the outermost frame, ends the program.",
            (Op.RETURN,),
            is_standard=False,
        ),
    ],
)

POPPING_STO = MACHINE.forms("Sti")[0]._replace(name="Sto")
"""What `Sto` is in a listing that has `ENTER`."""
NUMBERED_LABEL = Opcode("LABEL", {}, "", "Does nothing. It takes up a number.", ())


def opening(location: int) -> Routine:
    """A jump over the functions. It says where the run starts, and is not run itself."""
    return Routine("(start)", Type.INT, (), (), location, location + 1, Span(0, 0), False)
