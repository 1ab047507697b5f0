"""What a machine's table says. Assembler, hover, flow analysis and lowering all read it."""

from enum import Enum, Flag, auto
from typing import NamedTuple

from mez.vm.core import Op, Value


class Kind(Flag):
    """What may be written as an operand."""

    INTEGER = auto()
    FLOAT = auto()
    TEXT = auto()
    VARIABLE = auto()
    ARRAY = auto()
    LABEL = auto()
    FUNCTION = auto()


class Flow(Enum):
    """Where the run goes after an instruction."""

    NEXT = auto()
    JUMP = auto()
    BRANCH = auto()
    """To its label or to the next instruction."""
    END = auto()
    """Nowhere in this function: it stops or returns."""


class Slot(Enum):
    """In a lowering, stands for an operand of the instruction, or for the accumulator."""

    FIRST = auto()
    SECOND = auto()
    BOTH = auto()
    ACCUMULATOR = auto()


Lowering = tuple[Op | tuple[Op, Slot | Value], ...]

# An operand and two steps of a lowering that every machine has.
LABEL = {"label": Kind.LABEL}
LOAD = (Op.LOAD, Slot.FIRST)
STORE = (Op.STORE, Slot.FIRST)

FLOWS = {Op.JUMP: Flow.JUMP, Op.JUMP_IF_ZERO: Flow.BRANCH, Op.RETURN: Flow.END, Op.STOP: Flow.END}


class Opcode(NamedTuple):
    """One form of an instruction. An optional operand makes two forms with the same name."""

    name: str
    operands: dict[str, Kind]
    """By the word that the explanation uses for each."""
    effect: str
    """On the machine's stack, top last: `a b -> a+b`. `...` is a number of values that varies."""
    explanation: str
    lowering: Lowering
    aliases: tuple[str, ...] = ()
    is_standard: bool = True
    """The course's own machine has it."""

    @property
    def signature(self) -> str:
        return " ".join((self.name, *self.operands))

    @property
    def pops(self) -> int | None:
        taken = self.effect.partition("->")[0].split()
        return None if "..." in taken else len(taken)

    @property
    def pushes(self) -> int:
        return len(self.effect.partition("->")[2].split())

    @property
    def flow(self) -> Flow:
        ops = (part if isinstance(part, Op) else part[0] for part in self.lowering)
        return next((FLOWS[op] for op in ops if op in FLOWS), Flow.NEXT)


def binary(name: str, result: str, meaning: str, op: Op) -> Opcode:
    """An instruction that replaces the top two values of the stack with one."""
    return Opcode(name, {}, f"a b -> {result}", f"Pops b, then a, and pushes {meaning}.", (op,))


class Machine:
    def __init__(
        self,
        name: str,
        int_bits: int,
        opcodes: list[Opcode],
        *,
        has_accumulator: bool = False,
        declares_functions: bool = False,
        longest_name: int | None = None,
    ) -> None:
        self.name = name
        self.int_bits = int_bits
        self.opcodes = opcodes
        self.has_accumulator = has_accumulator
        """Then its stack is the core's reserved cells, and otherwise the core's operand stack."""
        self.declares_functions = declares_functions
        """Then a call names a function, and otherwise a label."""
        self.longest_name = longest_name
        """What the course's own machine allows."""
        self._forms: dict[str, list[Opcode]] = {}
        for opcode in opcodes:
            for spelling in (opcode.name, *opcode.aliases):
                self._forms.setdefault(spelling.lower(), []).append(opcode)

    def forms(self, word: str) -> list[Opcode]:
        """The instruction with this name or alias, in any letter case; fewest operands first."""
        return self._forms.get(word.lower(), [])
