"""What a `Term`'s programs mean, by Lark's parse of its rules and a walk of that tree."""

import json
import operator
import re
from contextlib import suppress

from lark import Lark, Token, Tree, UnexpectedInput


def _quotient(a, b):
    return abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)


OPERATIONS = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": _quotient,
    "remainder": lambda a, b: a - b * _quotient(a, b),
    "less": operator.lt,
    "greater": operator.gt,
    "at-most": operator.le,
    "at-least": operator.ge,
    "equal": operator.eq,
    "not-equal": operator.ne,
    "same-signs": lambda a, b: a * b >= 0,
    "opposite-signs": lambda a, b: a * b < 0,
    "same-parity": lambda a, b: (a - b) % 2 == 0,
}


class Reference:
    def __init__(self, term):
        self.term = term
        # Lark splices a rule that starts with "_" into the one that uses it.
        names = {rule: f"{'_' * (rule in term.helpers)}r{n}" for n, rule in enumerate(term.rules)}
        self.rules = {name: rule for rule, name in names.items()}
        symbols = {**names, "Identifier": "NAME", "Integer": "NUMBER"}
        lines = [
            f"{names[rule]}: "
            + " | ".join(" ".join(symbols.get(s) or json.dumps(s) for s in a) for a in alternatives)
            for rule, alternatives in term.rules.items()
        ]
        opening, end = term.comment
        rest = {"line": r"[^\n]*", "space": r"\S*"}.get(end, rf"[\s\S]*?{re.escape(end)}")
        lines += [f"NAME: /{term.names or '[A-Za-z][A-Za-z0-9]*'}/", "NUMBER: /[0-9]+/"]
        lines += [rf"%ignore /\s+|{re.escape(opening)}{rest}/"]
        options = {"parser": "lalr", "lexer": "basic", "keep_all_tokens": True}
        self.parser = Lark("\n".join(lines), start=names["<program>"], **options)

    def accepts(self, text):
        with suppress(UnexpectedInput):
            return bool(self.parser.parse(text))
        return False

    def run(self, text, numbers):
        """What it prints, and whether it ends in a division by zero."""
        run = _Run(self, iter(numbers))
        try:
            run.block(self.parser.parse(text), {})
        except ZeroDivisionError:
            return run.output, True
        return run.output, False


class _Jump(Exception):
    pass


class _Run:
    def __init__(self, reference, numbers):
        self.term, self.rules, self.numbers = reference.term, reference.rules, numbers
        self.output = ""

    def role(self, tree):
        return self.term.roles.get(self.rules[tree.data])

    def block(self, tree, outer):
        """The program is one too. A variable is a list of one value."""
        variables = dict(outer)
        statements = []
        for child in _trees(tree):
            if self.role(child) != "declarations":
                statements.append(self.unwrapped(child))
                continue
            for token in child.scan_values(lambda each: each.type in ("NAME", "NUMBER")):
                if token.type == "NAME":
                    latest = variables[token] = [0]
                else:
                    latest[0] = int(token)
        labels = {_name(s): at for at, s in enumerate(statements) if self.role(s) == "label"}
        at = 0
        while at < len(statements):
            try:
                self.execute(statements[at], variables)
                at += 1
            except _Jump as jump:
                if jump.args[0] not in labels:
                    raise
                at = labels[jump.args[0]]

    def unwrapped(self, tree):
        return _trees(tree)[0] if self.rules[tree.data] == "<stat>" else tree

    def execute(self, tree, variables):
        tree = self.unwrapped(tree)
        bodies = [t for t in _trees(tree) if self.rules[t.data] not in ("<expr>", "<RO>")]
        match self.role(tree):
            case "block":
                self.block(tree, variables)
            case "read":
                variables[_name(tree)][0] = next(self.numbers)
            case "write":
                self.output += f"{self.value(_trees(tree)[0], variables)}\n"
            case "assign":
                variables[_name(tree)][0] = self.value(_trees(tree)[0], variables)
            case "if":
                for body in bodies[:1] if self.holds(tree, variables) else bodies[1:]:
                    self.execute(body, variables)
            case "while":
                while self.holds(tree, variables):
                    self.execute(bodies[0], variables)
            case "repeat-until":
                self.execute(bodies[0], variables)
                while not self.holds(tree, variables):
                    self.execute(bodies[0], variables)
            case "goto":
                raise _Jump(_name(tree))

    def holds(self, tree, variables):
        comparison = next(t for t in _trees(tree) if self.rules[t.data] == "<RO>")
        at = next(at for at, child in enumerate(tree.children) if child is comparison)
        left, right = (self.value(tree.children[at + side], variables) for side in (-1, 1))
        return OPERATIONS[self.term.meanings[" ".join(comparison.children)]](left, right)

    def value(self, node, variables):
        if isinstance(node, Token):
            return int(node) if node.type == "NUMBER" else variables[node][0]
        first, *rest = node.children
        if isinstance(first, Token) and rest:
            is_group = len(rest) == 2 and first != self.term.negating
            return self.wrapped(self.value(rest[0], variables) * (1 if is_group else -1))
        result, marks = self.value(first, variables), []
        for child in rest:
            if isinstance(child, Token):
                marks.append(child)
            else:
                operation = OPERATIONS[self.term.meanings[" ".join(marks)]]
                result, marks = self.wrapped(operation(result, self.value(child, variables))), []
        return result

    def wrapped(self, number):
        half = 1 << self.term.bits - 1
        return (number + half) % (2 * half) - half


def _trees(tree):
    return [child for child in tree.children if isinstance(child, Tree)]


def _name(tree):
    return next(each for each in tree.children if isinstance(each, Token) and each.type == "NAME")
