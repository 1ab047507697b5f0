"""Random correct programs for a `Term`, derived from its rules alone."""

from itertools import count
from random import Random

from tests.course.terms import NAMES

BREAK, INDENT, DEDENT = "\n", "\t", "\b"


def program_for(term, seed, size=8, is_tidy=False):
    """With about `size` statements in its outermost list, and a statement to a line.

    A tidy one has next to no warnings or hints: its values are short, it reads and writes every
    variable, and no statement follows a goto.
    """
    return _Writer(term, Random(f"program {seed}"), size, is_tidy).text()


def shortest_program(term):
    """One line, which prints 1."""
    writer = _Writer(term, Random(0), 0, True)
    given = {
        "<stats>": [writer.listed([writer.write("1")])],
        term.rule_of["declarations"]: [[], []],
    }
    parts = term.rules[term.rule_of["block"]][0]
    symbols = term.rules["<program>"][0]
    symbols = [s for each in symbols for s in (parts if each == term.rule_of["block"] else [each])]
    return " ".join(token for token in writer.spell(symbols, given) if token != BREAK)


class _Writer:
    def __init__(self, term, random, size, is_tidy):
        self.term, self.random, self.size, self.is_tidy = term, random, size, is_tidy
        self.numbers = count(1)
        self.scopes = [[]]
        self.labels = []
        """Those that a goto may name: each is further on, in this list or one around it."""
        self.counters = set()
        self.depth = 0

    def text(self):
        lines, indent, marks = [[]], 0, self.term.marks
        for token in self.derive("<program>"):
            indent += (token == INDENT) - (token == DEDENT)
            if token in (BREAK, INDENT, DEDENT):
                lines += [[]] * bool(lines[-1])
            elif not lines[-1]:
                lines[-1] = ["    " * indent, token]
            elif self.can_touch(lines[-1][-1], token, marks) and self.random.random() < 0.3:
                lines[-1].append(token)
            else:
                lines[-1] += [" ", token]
        return "".join("".join(line) + self.comment() + "\n" for line in lines if line)

    def can_touch(self, before, after, marks):
        """Unless they would then start a longer token."""
        if before[-1].isalnum() and (after[0].isalnum() or after[0] in "_$"):
            return False
        joined = before + after[0]
        return not any(mark.startswith(joined) for mark in (*marks, self.term.comment[0]))

    def comment(self):
        opening, end = self.term.comment
        if self.random.random() > 0.08:
            return ""
        return f" {opening}" + {"line": " a note", "space": "note"}.get(end, f"note{end}")

    def derive(self, symbol, **given):
        """`given` holds tokens for the next Identifier, value, condition or body."""
        return self.spell(self.random.choice(self.term.rules[symbol]), given)

    def spell(self, symbols, given):
        term, tokens = self.term, []
        for symbol in symbols:
            role = term.roles.get(symbol)
            key = {"<stat>": "body", term.rule_of["block"]: "body"}.get(symbol, symbol)
            if given.get(key):
                filling = given[key].pop(0)
                tokens += filling(symbol) if callable(filling) else filling
            elif symbol == "Identifier":
                tokens.append(self.random.choice(self.visible()))
            elif symbol == "<expr>":
                tokens += self.value(
                    symbol, self.random.choice([0, 1] if self.is_tidy else [0, 1, 2, 3, 5])
                )
            elif symbol == "<stats>":
                tokens += self.statements(given.get("statements"))
            elif symbol == "<stat>":
                tokens += self.body()
            elif role == "declarations":
                tokens += self.declarations(symbol)
            elif role == "block":
                tokens += self.block()
            elif symbol in term.rules:
                tokens += self.spell(self.random.choice(term.rules[symbol]), given)
            else:
                tokens.append(symbol)
        return tokens

    def visible(self):
        return [name for scope in self.scopes for name in scope]

    def new_name(self, stem):
        return f"{NAMES[self.term.names]}{stem}{next(self.numbers)}"

    def declarations(self, rule):
        while True:
            symbols = self.unrolled(rule)
            wanted = range(3, 7) if not self.visible() else range(3)
            if symbols.count("Identifier") in wanted:
                break
        tokens = []
        for symbol in symbols:
            if symbol == "Identifier":
                hidden = [n for n in self.visible() if n not in (*self.scopes[-1], *self.counters)]
                can_hide = hidden[2:] and self.term.scope == "local" and self.random.random() < 0.3
                symbol = self.random.choice(hidden[2:]) if can_hide else self.new_name("v")
                self.scopes[-1].append(symbol)
            elif symbol == "Integer":
                symbol = str(self.random.randrange(30))
            tokens += [BREAK] * (symbol == self.term.words["declare"]) + [symbol]
        return [*tokens, BREAK] if tokens else []

    def unrolled(self, symbol):
        if symbol not in self.term.rules:
            return [symbol]
        return [
            s for each in self.random.choice(self.term.rules[symbol]) for s in self.unrolled(each)
        ]

    def value(self, symbol, budget):
        """`budget` is about how many operators it has."""
        if symbol == "Identifier":
            return [self.random.choice(self.visible())]
        if symbol == "Integer":
            return [str(self.random.choice([1, 2, 3, 5, 7, 12, 100, 999]))]
        if symbol not in self.term.rules:
            return [symbol]
        alternatives = self.term.rules[symbol]
        marked = [each for each in alternatives if self.term.marks.intersection(each)]
        if marked and budget and self.random.random() < 0.5:
            chosen, budget = self.random.choice(marked), budget - 1
        else:
            chosen = self.random.choice([each for each in alternatives if each not in marked])
        shares = [self.random.randint(budget // 2, budget) for _ in chosen]
        shares = [budget] if len(chosen) == 1 else shares
        return [
            t for each, share in zip(chosen, shares, strict=True) for t in self.value(each, share)
        ]

    def block(self, statements=None):
        self.scopes.append([])
        opening, *inner, closing = self.term.rules[self.term.rule_of["block"]][0]
        tokens = self.spell(inner, {"statements": statements})
        self.scopes.pop()
        return [BREAK, opening, INDENT, *tokens, DEDENT, closing]

    def statements(self, chosen=None):
        """`chosen` gives statements that must end the list."""
        self.depth += 1
        is_outermost = self.depth == 1
        own = self.visible() if is_outermost else self.scopes[-1] * self.is_tidy
        has_label = "label" in self.term.roles.values() and self.random.random() < 0.5
        self.labels += [self.new_name("l")] * has_label
        items = [self.statement("read", Identifier=[[name]]) for name in own]
        for _ in range(self.size if is_outermost else self.random.randint(1, 2)):
            items += self.group()
        if has_label:
            items.append(self.statement("label", Identifier=[[self.labels.pop()]]))
        items += chosen() if chosen else []
        items += [self.write(name) for name in own]
        self.depth -= 1
        return self.listed(items)

    def listed(self, items):
        symbols = [
            s for rule in ("<stats>", "<mStat>") for a in self.term.rules.get(rule, []) for s in a
        ]
        ends = [self.term.end] * (self.term.end in symbols)
        is_between = ["<stat>"] in self.term.rules["<stats>"] or [
            "<stat>",
            "<mStat>",
        ] in self.term.rules["<stats>"]
        tokens = [token for item in items for token in (BREAK, *item, *ends)]
        return [*(tokens[:-1] if ends and is_between else tokens), BREAK]

    def group(self):
        """One statement, or a loop with what it needs to end."""
        free = [name for name in self.scopes[0][:2] if name not in self.counters]
        if free and self.depth < 3 and self.random.random() < 0.25:
            return self.loop(free[0])
        return [self.single()]

    def single(self, is_body=False):
        roles = ["write", "write", "assign", "assign", "read"]
        roles += ["if", "if", "block"] * (self.depth < 4) + ["goto"] * bool(
            self.labels and self.depth > 1
        )
        role = self.random.choice([r for r in roles if r != "goto" or is_body or not self.is_tidy])
        if role == "goto":
            return self.statement(role, Identifier=[[self.random.choice(self.labels)]])
        if role in ("assign", "read"):
            name = self.random.choice([n for n in self.visible() if n not in self.counters])
            return self.statement(role, Identifier=[[name]])
        return self.statement(role)

    def body(self):
        self.depth += 1
        tokens = self.single(is_body=True)
        self.depth -= 1
        return tokens if tokens[0] == BREAK else [INDENT, *tokens, DEDENT]

    def statement(self, role, **given):
        rule = self.term.rule_of[role]
        return self.spell(next(each for each in self.term.rules["<stat>"] if rule in each), given)

    def write(self, name):
        return self.statement("write", **{"<expr>": [[name]]})

    def loop(self, counter):
        """It counts from 1 while a comparison with 4 has the result that it has for 1."""
        term = self.term
        ordered = {"less": True, "at-most": True, "not-equal": True}
        ordered |= {"greater": False, "at-least": False, "equal": False}
        marks = self.random.choice(term.rules["<RO>"])
        holds_at_first = ordered.get(term.meanings[" ".join(marks)])
        role = "while" if holds_at_first else "repeat-until"
        can_jump = holds_at_first and "goto" in term.roles.values() and self.random.random() < 0.4
        if holds_at_first is None or role not in term.roles.values():
            return [self.single()]

        def assign(*value):
            return self.statement("assign", Identifier=[[counter]], **{"<expr>": [list(value)]})

        def body(symbol, last):
            block = self.block(lambda: [assign(counter, "+", "1"), *last()])
            member = next(each for each in term.rules["<stat>"] if term.rule_of["block"] in each)
            return block + member[1:] * (symbol == "<stat>")

        def headed(role, last):
            has_name = "Identifier" in term.rules[term.rule_of[role]][0]
            given = {"Identifier": [[counter]]} if has_name else {}
            given["<expr>"] = [[counter]] * (not has_name) + [["4"]]
            return self.statement(
                role, **given, **{"<RO>": [marks]}, body=[lambda s: body(s, last)]
            )

        self.counters.add(counter)
        items = [assign("1")]
        if can_jump:
            label = self.new_name("l")
            items.append(self.statement("label", Identifier=[[label]]))
            items.append(headed("if", lambda: [self.statement("goto", Identifier=[[label]])]))
        else:
            items.append(headed(role, list))
        self.counters.remove(counter)
        return items
