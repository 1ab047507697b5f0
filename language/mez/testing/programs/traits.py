"""What a program uses, and how often.

A feature is a trait. So is a bug's trigger: the traits of the smallest program that shows it.
"""

from collections import ChainMap, Counter

from mez.testing.programs.fitting import level_of
from mez.testing.programs.notation import LONGEST_NAME, Notation
from mez.testing.programs.tree import (
    BODIES_AT,
    CONDITION_AT,
    LOOPS,
    OPERATIONS,
    Kind,
    Node,
    is_comparison,
    nodes,
)
from mez.testing.programs.writing import joins

Traits = Counter[str]

LARGEST_SHORT = 2**15 - 1
_OUTSIDE = "<input and output>"
_NAMED = {
    Kind.EVALUATE: "expression-statements",
    Kind.EMPTY: "empty-statements",
    Kind.LABEL: "labels",
}


def traits_of(tree: Node, notation: Notation) -> Traits:
    """For a fitted tree, even one with names that are not declared."""
    survey = _Survey(tree, notation)
    survey.scope(tree)
    return +survey.traits


class _Survey:
    def __init__(self, tree: Node, notation: Notation) -> None:
        self.notation = notation
        self.traits: Traits = Counter()
        self.variables: ChainMap[str, int] = ChainMap()
        self.declared: list[str] = []
        self.surely_set: set[int] = set()
        self.set_at_gotos: dict[str, set[int]] = {}
        self.around: list[str] = []
        self.functions = {n.label: n for n in tree.children if n.kind is Kind.FUNCTION}
        self.defined: list[str] = []
        self.function = ""

    def note(self, trait: str, holds: object = True) -> None:
        self.traits[trait] += bool(holds)

    def scope(self, node: Node) -> None:
        self.note("empty-blocks", not node.children)
        is_late = False
        for index, child in enumerate(node.children):
            if child.kind is Kind.DECLARE:
                self.note("late-declarations", is_late)
                is_joined = index and joins(node.children[index - 1], child, self.notation)
                self.note("declaration-lists", is_joined)
            is_late = is_late or child.kind is not Kind.DECLARE
            if node.kind is Kind.PROGRAM and is_late:
                self.routine(child)
            else:
                self.note("bare-blocks", child.kind is Kind.BLOCK)
                self.statement(child)

    def routine(self, node: Node) -> None:
        *parameters, body = node.children if node.kind is Kind.FUNCTION else (node,)
        before, self.function = set(self.surely_set), node.label
        self.defined.append(node.label)
        self.note("functions", node.kind is Kind.FUNCTION)
        self.note("floats", node.is_float)
        self.variables = self.variables.new_child()
        for parameter in parameters:
            self.note("parameters")
            self.surely_set.add(self.introduce(parameter))
        self.scope(body)
        self.variables, self.surely_set = self.variables.parents, before

    def introduce(self, node: Node) -> int:
        name = node.label
        self.note("shadowing", name in self.declared and name not in self.variables.maps[0])
        self.note("hiding", name in self.variables)
        self.note("floats", node.is_float)
        self.note("odd-names", name in self.notation.odd_names)
        self.note("machine-names", name in self.notation.machine_names)
        self.note("long-names", len(name) > LONGEST_NAME and name not in self.notation.names)
        self.variables[name] = len(self.declared)
        self.declared.append(name)
        return self.variables[name]

    def declaration(self, node: Node) -> None:
        depth = len(self.variables.maps)
        self.note("variables")
        self.note("local-variables", depth > 1 and self.notation.has_globals)
        self.note("inner-variables", depth > 2)
        self.note("loop-variables", "loop" in self.around or (depth > 2 and self.traits["labels"]))
        for start in node.children:
            is_plain = start.kind is Kind.NUMBER
            is_implied = is_plain and not start.label and self.notation.always_starts_variables
            self.note("starting-values", not is_implied)
            self.note("computed-starts", not is_plain)
            self.value(start)
        number = self.introduce(node)
        if node.children or self.notation.always_starts_variables:
            self.surely_set.add(number)

    def statement(self, node: Node) -> None:
        if node.kind is Kind.DECLARE:
            self.declaration(node)
        elif node.kind is Kind.BLOCK:
            self.note("blocks")
            self.variables = self.variables.new_child()
            self.scope(node)
            self.variables = self.variables.parents
        elif node.kind in CONDITION_AT:
            self.control(node)
        elif node.kind in (Kind.ASSIGN, Kind.CALL):
            self.expression(node)
        else:
            self.simple(node)

    def simple(self, node: Node) -> None:
        self.note(_NAMED.get(node.kind, node.kind.value))
        self.note("write-lists", node.kind is Kind.WRITE and len(node.children) != 1)
        self.operands(node)
        if node.kind is Kind.READ:
            self.surely_set.add(self.variables.get(node.label, -1))
        elif node.kind is Kind.GOTO:
            self.set_at_gotos.setdefault(node.label, set(self.surely_set))
            self.set_at_gotos[node.label] &= self.surely_set
        elif node.kind is Kind.LABEL:
            self.surely_set &= self.set_at_gotos.get(node.label, self.surely_set)

    def control(self, node: Node) -> None:
        sort = "loop" if node.kind in LOOPS else "branch"
        self.traits.update(
            {node.kind.value, sort, "decision"} | {f"{sort} in {each}" for each in self.around}
        )
        self.note("if", node.kind is Kind.IF_ELSE)
        self.note("nesting", self.around)
        self.around.append(sort)
        before = self.surely_set
        for index, child in enumerate(node.children):
            if index in BODIES_AT[node.kind]:
                self.note("bare-bodies", child.kind is not Kind.BLOCK)
                self.note(f"{child.kind} as a body")
                self.surely_set = set(before)
                self.statement(child)
            elif index == CONDITION_AT[node.kind]:
                self.note("plain-conditions", not is_comparison(child))
                (self.expression if is_comparison(child) else self.value)(child)
            else:
                (self.expression if child.kind is Kind.ASSIGN else self.value)(child)
        self.around.pop()
        self.surely_set = before

    def value(self, node: Node) -> None:
        self.note("comparison-values", is_comparison(node))
        self.note("assignment-values", node.kind is Kind.ASSIGN)
        self.expression(node)

    def expression(self, node: Node) -> None:
        kind = node.kind
        if kind is Kind.NUMBER:
            self.note("floats", isinstance(node.label, float))
            self.note("long-numbers", node.label >= 100)
            self.note("large-numbers", node.label > LARGEST_SHORT)
        elif kind is Kind.VARIABLE:
            self.note("use")
            number = self.variables.get(node.label)
            self.note("unset-variables", number is not None and number not in self.surely_set)
        elif kind is Kind.BINARY:
            self.note(node.label.value)
            self.note("comparison" if is_comparison(node) else "arithmetic")
        else:
            self.note(kind.value)
            self.note("accented-text", kind is Kind.TEXT and not node.label.isascii())
        self.operands(node)
        if kind is Kind.ASSIGN:
            self.surely_set.add(self.variables.get(node.label, -1))
        elif kind is Kind.CALL:
            self.note("recursion", node.label == self.function)
            self.note("later-functions", node.label not in self.defined)

    def operands(self, node: Node) -> None:
        for index, child in enumerate(node.children):
            inside = child.children[0] if child.kind is Kind.GROUP else child
            if node.kind in (Kind.ASSIGN, *OPERATIONS):
                self.note(f"operation {index} of {node.kind}", inside.kind in OPERATIONS)
            is_loose = is_comparison(child) or child.kind is Kind.ASSIGN
            self.note("nested-comparisons", is_loose and node.kind in (Kind.GROUP, *OPERATIONS))
            if node.kind in OPERATIONS and not is_comparison(node):
                self.note("bracketed-operands", child.kind is Kind.GROUP)
                if child.kind in OPERATIONS:
                    is_level = level_of(child, self.notation) == level_of(node, self.notation)
                    self.note("grouping" if is_level else "precedence")
            self.value(child)
        if len(node.children) > 1 and (self.functions or self.traits["assignment-values"]):
            self.note("side-effects", self.depend_on_order(node.children))

    def depend_on_order(self, operands: tuple[Node, ...]) -> bool:
        effects = [self.effects(each, set()) for each in operands]
        return any(
            changed & touched
            for first, (changed, _) in enumerate(effects)
            for second, (_, touched) in enumerate(effects)
            if first != second
        )

    def effects(self, tree: Node, entered: set[str]) -> tuple[set[str], set[str]]:
        """The names that it may change, and those that it may change or read."""
        changed, touched = set(), set()
        for node in nodes(tree):
            if node.kind in (Kind.ASSIGN, Kind.READ):
                changed.add(node.label)
            if node.kind in (Kind.WRITE, Kind.READ):
                changed.add(_OUTSIDE)
            if node.kind is Kind.VARIABLE:
                touched.add(node.label)
            if node.kind is Kind.CALL and node.label in self.functions.keys() - entered:
                entered.add(node.label)
                inner = self.effects(self.functions[node.label], entered)
                shared = {*self.variables.maps[-1], _OUTSIDE}
                changed |= inner[0] & shared
                touched |= inner[1] & shared
        return changed, touched | changed
