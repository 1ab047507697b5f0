"""From the rules for values to levels of precedence."""

from collections.abc import Collection
from itertools import product

from mez.course.bnf import Phrase, Rule, spell
from mez.course.definition import Brackets, Grouping, Level, Marks, Operator, Slot
from mez.course.faults import MAX_ENTRIES, MAX_LEVELS, Fault, too_large
from mez.course.glossary import Glossary
from mez.course.phrases import MOST, Expander, place, reachable, rule_text, split
from mez.text.span import Span


def read_expressions(
    top: Rule, values: Collection[Rule], expander: Expander, glossary: Glossary
) -> tuple[tuple[Level, ...], tuple[Brackets, ...]]:
    """`values` are the rules that can stand for a lone name and for a lone number."""
    layers = [_Layer(top, values, expander)]
    while tighter := layers[-1].tighter:
        if any(layer.rule is tighter for layer in layers):
            advice = "end the chain with a rule that holds only brackets, Identifier and Integer"
            raise Fault(
                "ambiguous-grammar", f"{tighter} leads back to itself", tighter.span, advice
            )
        if len(layers) >= MAX_LEVELS:
            raise too_large("an expression", MAX_LEVELS, "levels", tighter.span)
        layers.append(_Layer(tighter, values, expander))

    levels: list[Level] = []
    depths = {}
    for layer in layers:
        depths[layer.rule] = len(levels)
        if layer.binary or layer.prefixes:
            levels.append(layer.level(glossary))
    brackets = []
    for index, layer in enumerate(layers):
        for opening, inner, closing in layer.brackets:
            if inner not in depths or any(each.binary for each in layers[index:]):
                advice = f'put "{opening} {top} {closing}" beside Identifier and Integer'
                raise layer.unknown((opening, inner, closing), advice)
            span = layer.place((opening,))
            negates = glossary.negates((opening, closing), span, is_whole=depths[inner] == 0)
            brackets.append(Brackets(opening, closing, layer.text, depths[inner], negates))
    return tuple(levels), tuple(brackets)


class _Layer:
    """One rule's phrases, sorted by what they are."""

    def __init__(self, rule: Rule, values: Collection[Rule], expander: Expander) -> None:
        self.rule = rule
        self.text = rule_text(rule, values)
        self._own_rules = reachable(rule, lambda each: each not in values)
        self.binary: dict[Marks, Grouping] = {}
        self.prefixes: dict[Marks, bool] = {}
        """Whether each can repeat."""
        self.brackets: list[tuple[str, Rule, str]] = []

        phrases = expander.phrases(rule, values, [*values, Slot.NAME, Slot.NUMBER])
        lone = [p for p in phrases if len(p) == 1 and not isinstance(p[0], str)]
        self.tighter = next((p[0] for p in lone if isinstance(p[0], Rule)), None)
        if self.tighter and len(lone) > 1:
            raise Fault(
                "ambiguous-grammar",
                f'{rule} is a value in two ways, "{spell(lone[0])}" and "{spell(lone[1])}"',
                rule.span,
                "keep only one of them",
            )
        chains = [phrase for phrase in phrases if phrase not in lone and not self._sort(phrase)]
        if len(self.binary) + len(self.prefixes) + len(self.brackets) > MAX_ENTRIES:
            raise too_large(str(rule), MAX_ENTRIES, "operators", rule.span)
        if chains:
            self._fold(chains)

    def level(self, glossary: Glossary) -> Level:
        grouping, *others = dict.fromkeys(self.binary.values()) or [Grouping.RIGHT]
        repeats, *other_repeats = dict.fromkeys(self.prefixes.values()) or [False]
        if others or other_repeats:
            raise Fault(
                "ambiguous-grammar" if others else "unsupported-grammar",
                f"the operators of {self.rule} do not all group the same way",
                self.rule.span,
                "give those that group differently a rule of their own",
            )
        if grouping is Grouping.LEFT and repeats:
            prefix, operator = (" ".join(next(iter(m))) for m in (self.prefixes, self.binary))
            raise Fault(
                "ambiguous-grammar",
                f'"{prefix} a {operator} b" can negate a, or the whole',
                self.place(next(iter(self.prefixes))),
                f'move "{prefix}" to a rule of its own, between {self.rule} and {self.tighter}',
            )
        binary = [Operator(m, glossary.operator(m, self.place(m)), self.text) for m in self.binary]
        prefixes = [Operator(m, glossary.prefix(m), self.text) for m in self.prefixes]
        return Level(tuple(binary), grouping, tuple(prefixes), repeats)

    def place(self, marks: Phrase) -> Span:
        return place(marks, self._own_rules)

    def unknown(self, phrase: Phrase, advice: str = "") -> Fault:
        return Fault(
            "unsupported-grammar",
            f'"{spell(phrase)}" is not a kind of value that MEZ knows',
            self.place(tuple(each for each in phrase if isinstance(each, str))[:1]),
            advice
            or f'a level is written as "{self.rule} -> <next> + {self.rule} | <next>", and the '
            'last one as "( <expr> ) | Identifier | Integer"',
        )

    def _sort(self, phrase: Phrase) -> bool:
        """Whether it is brackets, a prefix or one binary operator."""
        this, tighter = self.rule, self.tighter
        match split(phrase):
            case (Rule() as inner,), [(opening,), (closing,)]:
                self.brackets.append((opening, inner, closing))
            case (inner,), [marks, ()] if inner in (this, tighter):
                self.prefixes[marks] = inner is this or self.prefixes.get(marks, False)
            case (left, right), [(), marks, ()] if marks and {left, right} <= {this, tighter}:
                grouping = _GROUPINGS.get((left is this, right is this))
                if grouping is None or self.binary.setdefault(marks, grouping) is not grouping:
                    mark = " ".join(marks)
                    raise Fault(
                        "ambiguous-grammar",
                        f'"a {mark} b {mark} c" can group to the left or to the right',
                        self.place(marks),
                        f'write "{this} {mark} {tighter or "<next>"}" to group left, or '
                        f'"{tighter or "<next>"} {mark} {this}" to group right',
                    )
            case _:
                return False
        return True

    def _fold(self, chains: list[Phrase]) -> None:
        """A tail that repeats, as in `<E2> -> + <T> <E2>`, came from left recursion."""
        tighter = self.tighter
        if not tighter or set(self.binary.values()) != {Grouping.NONE}:
            raise self.unknown(chains[0])
        steps = [(*marks, tighter) for marks in self.binary]
        expected = {
            (*start, tighter, *(symbol for step in chosen for symbol in step))
            for start in [(), *self.prefixes]
            for count in range(1 if start else 2, MOST)
            for chosen in product(steps, repeat=count)
        }
        if set(chains) != expected:
            raise self.unknown(next((p for p in chains if p not in expected), chains[0]))
        self.binary = dict.fromkeys(self.binary, Grouping.LEFT)


_GROUPINGS = {
    (True, False): Grouping.LEFT,
    (False, True): Grouping.RIGHT,
    (False, False): Grouping.NONE,
}
