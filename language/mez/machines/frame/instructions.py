"""The instructions of the Func course's machine, then those that MEZ adds."""

from mez.machines.machine import LABEL, LOAD, STORE, Kind, Machine, Opcode, Slot, binary
from mez.vm.core import Op

VARIABLE = {"variable": Kind.VARIABLE}
ARRAY = {"array": Kind.ARRAY}
READ = (Op.READ, Slot.FIRST)
STORE_ITEM = (Op.STORE_ITEM, Slot.FIRST)


def _unary(name: str, result: str, meaning: str, op: Op) -> Opcode:
    return Opcode(name, {}, f"a -> {result}", f"Pops a number, and pushes {meaning}.", (op,))


FUNC = [
    Opcode(
        "Push",
        {"value": Kind.INTEGER | Kind.FLOAT | Kind.TEXT | Kind.VARIABLE},
        "-> value",
        "Pushes a number, a text, or the value of a variable.",
        (LOAD,),
    ),
    Opcode(
        "Assign",
        VARIABLE,
        "value -> value",
        "Stores the top value in the variable, as its type, and leaves that on the stack.",
        (STORE, LOAD),
    ),
    Opcode("Pop", {}, "value ->", "Throws the top value away.", (Op.DROP,)),
    binary("Add", "a+b", "their sum", Op.ADD),
    binary("Subtract", "a-b", "a minus b", Op.SUBTRACT),
    binary("Multiply", "a*b", "their product", Op.MULTIPLY),
    binary("Divide", "a/b", "a divided by b, without the fraction if both are ints", Op.DIVIDE),
    _unary("Negate", "-a", "it with the opposite sign", Op.NEGATE),
    binary("Lessthan", "a<b", "1 if a is less than b, else 0", Op.LESS),
    binary("Greaterthan", "a>b", "1 if a is greater than b, else 0", Op.GREATER),
    binary("Equalto", "a==b", "1 if they are equal, else 0", Op.EQUAL),
    binary("Notequalto", "a<>b", "1 if they differ, else 0", Op.NOT_EQUAL),
    Opcode("Goto", LABEL, "", "Goes on at the label or location.", ((Op.JUMP, Slot.FIRST),)),
    Opcode(
        "If",
        LABEL,
        "condition ->",
        "Pops a number, and goes on at the label or location if it is 0 (false).",
        ((Op.JUMP_IF_ZERO, Slot.FIRST),),
    ),
    Opcode(
        "Call",
        {"function": Kind.FUNCTION},
        "arguments ... -> result",
        "Pops a value for each parameter, and runs the function with variables of its own.",
        ((Op.CALL, Slot.FIRST),),
    ),
    Opcode(
        "Return",
        {},
        "result -> result",
        "Goes back to the caller with the top value as the result. From main, ends the program.",
        (Op.RETURN,),
    ),
    Opcode("Print", {}, "value ->", "Pops a value and prints it.", (Op.WRITE,)),
    Opcode("Print", {"text": Kind.TEXT}, "", "Prints the text.", ((Op.WRITE_TEXT, Slot.FIRST),)),
    Opcode("Read", {}, "", "Throws away the rest of the input line.", (Op.SKIP_LINE,)),
    Opcode("Read", VARIABLE, "", "Reads a value of the variable's type into it.", (READ, STORE)),
]

MEZ = [
    binary("Quotient", "a//b", "a divided by b, as a float without its fraction", Op.QUOTIENT),
    binary("Remainder", "a%b", "what is left of a after dividing by b, as a float", Op.REMAINDER),
    binary("Power", "a^b", "a to the power b, as a float", Op.POWER),
    binary("Atmost", "a<=b", "1 if a is at most b, else 0", Op.AT_MOST),
    binary("Atleast", "a>=b", "1 if a is at least b, else 0", Op.AT_LEAST),
    binary("Join", "ab", "the text a followed by the text b", Op.JOIN),
    _unary("Not", "!a", "1 if it is 0, else 0", Op.NOT),
    _unary("Tofloat", "float", "it as a float", Op.TO_FLOAT),
    _unary("Totext", "text", "the text that it prints as", Op.TO_TEXT),
    Opcode(
        "Pushitem",
        ARRAY,
        "index -> value",
        "Pops an index, and pushes that element of the array.",
        ((Op.LOAD_ITEM, Slot.FIRST),),
    ),
    Opcode(
        "Assignitem",
        ARRAY,
        "index value -> value",
        "Stores the top value in the element whose index is under it, and leaves the value.",
        (STORE_ITEM,),
    ),
    Opcode(
        "Readitem",
        ARRAY,
        "index ->",
        "Pops an index, and reads a value into that element of the array.",
        (READ, STORE_ITEM, Op.DROP),
    ),
    Opcode(
        "Fill",
        {"array": Kind.ARRAY, "count": Kind.INTEGER},
        "values ... ->",
        "Pops that many values into the first elements of the array, and clears the others.",
        ((Op.FILL, Slot.BOTH),),
    ),
]

OPCODES = FUNC + [opcode._replace(is_standard=False) for opcode in MEZ]
MACHINE = Machine("frame", 32, OPCODES, declares_functions=True)
