"""The 21 instructions of the course's machine. ACC is the accumulator."""

from mez.machines.machine import LABEL, LOAD, STORE, Kind, Machine, Opcode, Slot
from mez.vm.core import Op

NUMBER = Kind.INTEGER | Kind.VARIABLE
VALUE = {"value": NUMBER}
VARIABLE = {"variable": Kind.VARIABLE}
LOAD_ACC = (Op.LOAD, Slot.ACCUMULATOR)
STORE_ACC = (Op.STORE, Slot.ACCUMULATOR)


def _arithmetic(name: str, explanation: str, op: Op) -> Opcode:
    return Opcode(name, VALUE, "", explanation, (LOAD_ACC, LOAD, op, STORE_ACC))


def _branch(name: str, condition: str, unless: Op) -> Opcode:
    lowering = (LOAD_ACC, (Op.CONSTANT, 0), unless, (Op.JUMP_IF_ZERO, Slot.FIRST))
    return Opcode(name, LABEL, "", f"Goes on at the label if ACC is {condition}.", lowering)


MACHINE = Machine(
    "acc",
    16,
    [
        Opcode("LOAD", VALUE, "", "Puts the value in ACC.", (LOAD, STORE_ACC)),
        Opcode("STORE", VARIABLE, "", "Copies ACC into the variable.", (LOAD_ACC, STORE)),
        Opcode(
            "COPY",
            {"target": Kind.VARIABLE, "source": Kind.VARIABLE},
            "",
            "Copies the source variable into the target variable. ACC stays as it is.",
            ((Op.LOAD, Slot.SECOND), STORE),
        ),
        _arithmetic("ADD", "Adds the value to ACC.", Op.ADD),
        _arithmetic("SUB", "Subtracts the value from ACC.", Op.SUBTRACT),
        _arithmetic("MULT", "Multiplies ACC by the value.", Op.MULTIPLY),
        _arithmetic("DIV", "Divides ACC by the value, and drops the fraction.", Op.DIVIDE),
        Opcode("BR", LABEL, "", "Goes on at the label.", ((Op.JUMP, Slot.FIRST),)),
        _branch("BRNEG", "less than 0", unless=Op.AT_LEAST),
        _branch("BRZNEG", "0 or less", unless=Op.GREATER),
        _branch("BRPOS", "greater than 0", unless=Op.AT_MOST),
        _branch("BRZPOS", "0 or greater", unless=Op.LESS),
        _branch("BRZERO", "0", unless=Op.NOT_EQUAL),
        Opcode(
            "READ",
            VARIABLE,
            "",
            "Reads a whole number into the variable.",
            ((Op.READ, Slot.FIRST), STORE),
        ),
        Opcode(
            "WRITE",
            VALUE,
            "",
            "Prints the value on a line of its own.",
            (LOAD, Op.WRITE, (Op.WRITE_TEXT, "\n")),
        ),
        Opcode(
            "PUSH",
            {},
            "-> cell",
            "Adds a cell to the stack. It keeps whatever it held before: set it with STACKW 0.",
            (Op.RESERVE,),
        ),
        Opcode("POP", {}, "cell ->", "Takes the top cell off the stack.", (Op.RELEASE,)),
        Opcode(
            "STACKW",
            {"distance": NUMBER},
            "",
            "Copies ACC into the stack cell at that distance below the top; 0 is the top.",
            (LOAD_ACC, LOAD, Op.POKE),
        ),
        Opcode(
            "STACKR",
            {"distance": NUMBER},
            "",
            "Copies the stack cell at that distance below the top into ACC; 0 is the top.",
            (LOAD, Op.PEEK, STORE_ACC),
        ),
        Opcode("NOOP", {}, "", "Does nothing. It gives a label a line to stand on.", ()),
        Opcode("STOP", {}, "", "Ends the program.", (Op.STOP,)),
    ],
    has_accumulator=True,
    longest_name=20,
)
