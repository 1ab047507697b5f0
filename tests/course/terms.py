"""Random course languages, as an instructor might vary one from term to term.

Nothing here or in `term_programs.py` and `reference.py` imports the product.
"""

import json
from random import Random

USUAL_MEANINGS = {
    "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "<": "less", ">": "greater",
    "<=": "at-most", "=<": "at-most", ">=": "at-least", "=>": "at-least",
    "!=": "not-equal", "<>": "not-equal",
}  # fmt: skip
ARITHMETIC = ["add", "subtract", "multiply", "divide", "remainder"]
COMPARING = ["less", "greater", "at-most", "at-least", "equal", "not-equal"]
RARE_COMPARING = ["same-signs", "opposite-signs", "same-parity"]
COMPARISONS = [
    "<", ">", "<=", ">=", "=<", "=>", "!=", "<>", "< =", "> =", "= <", "< >", "= =", "==", "=",
    "< <", "> >", "<<", ">>", "<< =", "=!=", "{ == }", "[ = ]", ". . .", "~", "<~", "%", ":",
    ": :", ".lt.", ".ge.", "?le", "?eq", "eq", "neq", "|",
]  # fmt: skip
KEYWORDS = {
    "program": "program main void launch unit",
    "end": "finish exit done",
    "declare": "var let int data whole declare",
    "read": "read scan input listen get",
    "write": "print out output talk show",
    "assign": "set assign put",
    "if": "if cond iff check when",
    "then": "then do",
    "else": "else pick otherwise",
    "while": "while loop iter iterate",
    "repeat-until": "repeat again",
    "until": "until till",
    "label": "label mark",
    "goto": "goto jump warp",
}
RULE_NAMES = {
    "block": ["block", "block", "body"],
    "declarations": ["vars", "var", "decls"],
    "read": ["in", "read", "input"],
    "write": ["out", "print", "output"],
    "assign": ["assign", "assign", "store"],
    "if": ["if", "cond", "choice"],
    "while": ["loop", "iter", "while", "loop1"],
    "repeat-until": ["until", "loop2"],
    "label": ["label", "label", "place"],
    "goto": ["goto", "goto", "leap"],
}
UNUSUAL_NAMES = {names[-1] for names in RULE_NAMES.values()}
BLOCKS = [("{", "}"), ("begin", "end"), ("start", "stop"), ("open", "close")]
BRACKETS = [("(", ")"), ("[", "]")]
COMMENTS = [("#", "line"), ("#", "#"), ("@", "space"), ("&&", "&&"), ("@@", "@"), ("\\", "line")]
NAMES = {None: "", "_[A-Za-z0-9]*": "_", "id_[a-z0-9]*": "id_", "[a-z$][a-z0-9_]*": "$"}
"""Each pattern, and what its names start with."""
MACHINE_BITS = {"acc": 16, "stack": 32, "frame": 32}


class Term:
    """Its `rules` hold `<rules>`, `Identifier`, `Integer` and marks, with `[]` for nothing."""

    def __init__(self, seed):
        self.random = random = Random(f"term {seed}")
        self.rules, self.roles, self.meanings = {}, {}, {}
        self.usual = set(USUAL_MEANINGS)
        self.helpers = set()
        """The rules that only go on with another."""
        self.comment = random.choice(COMMENTS)
        self.names = random.choice([None, None, *NAMES])
        self.scope = random.choice(["local", "local", "global"])
        self.machine = random.choice(["acc", "acc", "stack", "frame"])
        self.int_bits = random.choice([None, 16, 32])
        self.bits = self.int_bits or MACHINE_BITS[self.machine]
        case = random.choice([str.lower, str.lower, str.lower, str.title, str.upper])
        self.words = {key: case(random.choice(words.split())) for key, words in KEYWORDS.items()}
        self.block_marks = [case(mark) for mark in random.choice(BLOCKS)]
        self.end = random.choice(";;;.:,")
        self.rule_of = {role: f"<{random.choice(names)}>" for role, names in RULE_NAMES.items()}
        self.roles = {rule: role for role, rule in self.rule_of.items()}

        self._add_program()
        self._add_declarations()
        self._add_expressions()
        self._add_statements()
        self._add_comparisons()
        self.roles = {rule: role for rule, role in self.roles.items() if rule in self.rules}
        self.toml = self._toml()

    @property
    def marks(self):
        symbols = {s for alternatives in self.rules.values() for each in alternatives for s in each}
        return symbols - {*self.rules, "Identifier", "Integer"}

    def _chance(self, share):
        return self.random.random() < share

    def _helper(self, name, *alternatives):
        self.rules[name] = list(alternatives)
        self.helpers.add(name)

    def _add_program(self):
        variables, block = self.rule_of["declarations"], self.rule_of["block"]
        word, end = self.words["program"], self.words["end"]
        self.rules["<program>"] = [
            self.random.choice(
                [
                    [variables, block],
                    [word, variables, block],
                    [variables, word, block],
                    [word, variables, block, end],
                    [variables, word, "<stats>", end],
                ]
            )
        ]
        opening, closing = self.block_marks
        self.rules[block] = [[opening, variables, "<stats>", closing]]

    def _add_declarations(self):
        rule, word = self.rule_of["declarations"], self.words["declare"]
        start = self.random.choice([":", "=", ":=", "~", ",", None, None])
        variable = ["Identifier", *([start, "Integer"] if start else [])]
        end = [self.random.choice([self.end, ";"])]
        between = self.random.choice([[","], [":"], [":", ":"], []])
        style = self.random.choice(["single", "single", "left", "tail", "closed", "repeated"])
        later = variable
        if start not in (None, *between, *end) and self._chance(0.3):
            later = ["Identifier"]
            if self._chance(0.5):
                variable = later = ["Identifier", "<start>"]
                self._helper("<start>", [], [start, "Integer"])
        if style in ("single", "left") or between[:1] == end:
            one = [word, *variable, *end * self._chance(0.5)]
            self.rules[rule] = [[], [rule, *one] if style == "left" else [*one, rule]]
        elif style == "closed":
            self.rules[rule] = [[], [word, "<varList>"]]
            self._helper("<varList>", [*variable, *end], [*variable, *between, "<varList>"])
        else:
            self.rules[rule] = [[], [word, *variable, "<mvars>", *end, *[rule] * (style != "tail")]]
            self._helper("<mvars>", [], [*between, *later, "<mvars>"])

    def _add_expressions(self):
        random = self.random
        operators = ["+", "-", random.choice(["*", "*", "**"]), random.choice(["/", "//", "/ /"])]
        operators += [random.choice(["%", "mod"])] * self._chance(0.4)
        for mark, meaning in zip(operators, ARITHMETIC, strict=False):
            is_odd = mark == "%" and self._chance(0.5)
            self.meanings[mark] = random.choice(ARITHMETIC) if is_odd else meaning
        self.operators = list(operators)
        random.shuffle(operators)
        cuts = sorted(random.sample(range(1, len(operators)), random.randrange(4)))
        groups = [operators[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
        self.prefix = random.choice("---*%~.:")
        names = ["<expr>", "<A>", "<N>", "<M>"][: len(groups)]
        is_shared = self._chance(0.3)
        names += ["<R>"] if is_shared else ["<F>", "<R>"]
        for group, name, tighter in zip(groups, names, names[1:], strict=False):
            self._add_level(name, tighter, group, is_shared and tighter == "<R>")
        (opening, closing), other = random.sample(BRACKETS, 2)
        self.negating = None
        if not is_shared:
            negation = [self.prefix, random.choice(["<F>", "<F>", "<R>"])]
            if self._chance(0.15):
                self.negating, negation = other[0], [other[0], "<F>", other[1]]
                self.meanings[" ".join(other)] = "negate"
            self.rules["<F>"] = [negation, ["<R>"]]
        self.rules["<R>"] = [[opening, "<expr>", closing], ["Identifier"], ["Integer"]]

    def _add_level(self, name, tighter, group, has_prefix):
        operators = [mark.split() for mark in group]
        styles = ["right", "right", "right", "factored", "once"] + ["left", "iterated"] * (
            not has_prefix
        )
        tail = name[:-1] + self.random.choice(["2>", "'>", "_tail>"])
        match self.random.choice(styles):
            case "right":
                self.rules[name] = [*([tighter, *op, name] for op in operators), [tighter]]
            case "left":
                self.rules[name] = [*([name, *op, tighter] for op in operators), [tighter]]
            case "once":
                self.rules[name] = [*([tighter, *op, tighter] for op in operators), [tighter]]
            case "factored":
                self.rules[name] = [[tighter, tail]]
                self._helper(tail, *([*op, name] for op in operators), [])
            case "iterated":
                self.rules[name] = [[tighter, tail]]
                self._helper(tail, *([*op, tighter, tail] for op in operators), [])
        if has_prefix:
            self.rules[name].append([self.prefix, self.random.choice([name, name, tighter])])

    def _add_statements(self):
        random, words, block = self.random, self.words, self.rule_of["block"]
        opening, closing = random.choice(BRACKETS)
        twice = 1 + self._chance(0.1)
        left = "Identifier" if self._chance(0.15) else "<expr>"
        condition = [*[opening] * twice, left, "<RO>", "<expr>", *[closing] * twice]
        body = random.choice(["<stat>", "<stat>", block])
        has_keyword = self._chance(0.5)
        stores = ["=", "=", ":=", ":", "~", "= =", "< <", ""]

        def argument(symbol, arrow):
            return random.choice([[symbol], [symbol], [opening, symbol, closing], [arrow, symbol]])

        head = [words["if"], *condition, *[words["then"]] * self._chance(0.4)]
        forms = {
            "read": [words["read"], *argument("Identifier", ">>")],
            "write": [words["write"], *argument("<expr>", "<<")],
            "assign": [*[words["assign"]] * has_keyword, "Identifier"],
            "if": [*([*condition, words["if"]] if self._chance(0.1) else head), body],
            "while": [words["while"], *condition, body],
        }
        forms["assign"] += [*random.choice(stores).split(), "<expr>"]
        if self._chance(0.3):
            can_share = forms["if"][0] != opening
            word = words["while" if can_share and self._chance(0.5) else "repeat-until"]
            forms["repeat-until"] = [word, body, words["until"], *condition]
        if self._chance(0.4):
            forms |= {role: [words[role], "Identifier"] for role in ("label", "goto")}

        where = random.choice(["own", "own", "choice", "choice", "list", "between", "nowhere"])
        members = [[block, *[self.end] * (where == "choice" and self._chance(0.3))]]
        for role, form in forms.items():
            is_ended = where == "own" and form[-1] != body
            self.rules[self.rule_of[role]] = [[*form, *[self.end] * is_ended]]
            members.append([self.rule_of[role], *[self.end] * (where == "choice")])
        if self._chance(0.4):
            self._add_else([words["else"], body])
        random.shuffle(members)
        self.rules["<stat>"] = members
        self._add_list(where)

    def _add_else(self, otherwise):
        rule = self.rules[self.rule_of["if"]]
        if self._chance(0.5):
            rule.append(rule[0] + otherwise)
        else:
            rule[0].append("<else>")
            self._helper("<else>", [], otherwise)

    def _add_list(self, where):
        item = ["<stat>", *[self.end] * (where == "list")]
        between = [self.end] * (where == "between")
        match self.random.choice(["usual", "usual", "usual", "right", "left", "optional"]):
            case "right":
                self._helper("<stats>", item, [*item, *between, "<stats>"])
            case "left":
                self._helper("<stats>", ["<stats>", *between, *item], item)
            case "optional" if not between:
                self._helper("<stats>", [], [*item, "<stats>"])
            case _:
                self._helper("<stats>", [*item, "<mStat>"])
                self._helper("<mStat>", [], [*between, *item, "<mStat>"])

    def _add_comparisons(self):
        taken = {mark.split()[0] for mark in self.operators}
        taken |= {":"} & {self.prefix}
        free = [each for each in COMPARISONS if not taken.intersection(each.split())]
        chosen = {}
        for each in self.random.sample(free, self.random.randint(3, 6)):
            chosen.setdefault(each.replace(" ", ""), each)
        for joined, each in chosen.items():
            unusual = self.random.choice(COMPARING * 2 + RARE_COMPARING)
            self.meanings[each] = USUAL_MEANINGS.get(joined, unusual)
        equals = [each for each in chosen.values() if each in ("=", "==", "= =")]
        if equals in (["="], ["=="]):
            self.meanings[equals[0]] = "equal"
            self.usual.add(equals[0])
        self.rules["<RO>"] = [each.split() for each in chosen.values()]

    def _toml(self):
        settings = {
            "extensions": [".term"],
            "comments": [self.comment],
            "names": self.names,
            "scope": self.scope,
            "machine": self.machine,
            "int_bits": self.int_bits,
        }
        lines = [f"{key} = {json.dumps(value)}" for key, value in settings.items() if value]
        lines += ["grammar = '''", self._bnf(), "'''", "[meanings]"]
        lines += [
            f'"{mark}" = "{meaning}"'
            for mark, meaning in self.meanings.items()
            if mark.replace(" ", "") not in self.usual
        ]
        lines += ["[roles]"]
        lines += [
            f'{r[1:-1]} = "{role}"' for r, role in self.roles.items() if r[1:-1] in UNUSUAL_NAMES
        ]
        return "\n".join(lines) + "\n"

    def _bnf(self):
        random = self.random
        arrow = random.choice(["->", "→", "::="])
        spellings = {
            "Identifier": random.choice(["Identifier", "identifier", "ID"]),
            "Integer": random.choice(["Integer", "integer", "Number"]),
            "|": '"|"',
        }
        nothing = random.choice(["empty", "ε"])
        layout = random.choice(["line", "line", "wrapped", "repeated"])
        first, *others = self.rules
        random.shuffle(others)
        lines = []
        for name in (first, *others):
            texts = []
            for alternative in self.rules[name]:
                text = " ".join(spellings.get(each, each) for each in alternative) or nothing
                if name == "<RO>" and len(alternative) == 2 and self._chance(0.5):
                    text += " (two tokens)"
                texts.append(
                    text.replace("( <", "(<").replace("> ]", ">]") if layout == "wrapped" else text
                )
            bar = {"line": " | ", "wrapped": "\n    | ", "repeated": f"\n{name} {arrow} "}[layout]
            lines.append(f"{name} {arrow} {bar.join(texts)}" + "\n" * self._chance(0.1))
        return "\n".join(lines)
