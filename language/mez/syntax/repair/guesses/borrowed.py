"""Guesses for shapes borrowed from other languages or from speech, which no single mark mends."""

import re
from collections.abc import Iterator
from itertools import pairwise

from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import HOLE, NAME, NUMBER, STRING, Token
from mez.syntax.repair.site import Change, Guess, Site, Words, insertion
from mez.syntax.rules.grammar import COMPARISON

_HABIT = 2


def borrowed_shapes(site: Site) -> Iterator[Guess]:
    for shape in _SHAPES:
        yield from shape(site)


def _formatted_text(site: Site) -> Iterator[Guess]:
    """`f"x is {x}"`"""
    if site.token.kind == STRING and not site.token.lead and site.before.text == "f":
        parts = re.split(r"\{([^{}]*)\}", site.token.text[1:-1])
        items = [part if index % 2 else f'"{part}"' for index, part in enumerate(parts) if part]
        own = f"{site.grammar.separator} ".join(items)
        words = Words("foreign-habit", "a text cannot have values filled in", f"write {own}")
        yield Guess(_HABIT, (Change(site.at - 1, site.at + 1, own),), words)
        yield Guess(_HABIT + 4, (Change(site.at - 1, site.at + 1, HOLE),), words)


def _arrays(site: Site) -> Iterator[Guess]:
    """`Num[3] scores`, `= new Num[3]` and `= [1, 2, 3]`"""
    at, roles = site.at, site.roles
    if at == 2 and site.kinds[1] in roles.indexes:
        at = 1
    if site.kinds[at] not in roles.indexes or (mate := site.mate(at)) is None:
        return
    word = site.tokens[max(0, at - 1)]
    type = word.kind if word.kind != NAME else site.grammar.lexicon.synonym(word.text)
    if type in site.grammar.types and site.kinds[mate + 1] == NAME:
        name, size, stop = site.tokens[mate + 1].text, site.text(at, mate + 1), mate + 2
        if made := re.match(r"= *new +\w+ *(\[[^\]]*\])", site.text(stop, site.line_end)):
            size, stop = made[1], site.kinds.index(site.kinds[mate], stop) + 1
        message, help = "the brackets of an array come after its name", f"write {name}{size}"
        words = Words("foreign-habit", message, help, "Move the brackets")
        yield Guess(_HABIT, (Change(at - 1, stop, f"{type} {name}{size}"),), words)
    if site.wanted == HOLE and site.before.kind in roles.stores:
        opener, closer = roles.braces
        message = f'a list of values goes between "{opener}" and "{closer}"'
        help, title = f"write it as in {opener}1, 2, 3{closer}", f"Use {opener} {closer}"
        changes = Change(at, at + 1, opener), Change(mate, mate + 1, closer)
        yield Guess(_HABIT, changes, Words("wrong-brackets", message, help, title))


def _grid(site: Site) -> Iterator[Guess]:
    """`board[row][column]` and `board[row, column]`, all along the line."""
    kinds, roles, changes = site.kinds, site.roles, [Change(0, 0)]
    for index in range(1, site.line_end) if roles.has_lists else ():
        if (
            index < changes[-1].stop
            or kinds[index] not in roles.indexes
            or kinds[index - 1] != NAME
        ):
            continue
        last = site.mate(index) or index
        is_grid = site.grammar.separator in kinds[index:last]
        while kinds[last + 1] in roles.indexes and (mate := site.mate(last + 1)):
            last, is_grid = mate, True
        if is_grid and index + 1 < last < site.line_end:
            changes.append(Change(index + 1, last, NUMBER))
    if changes[1:]:
        message = f"{site.grammar.lexicon.title} has no arrays with rows and columns"
        help = "use one long array, with row * width + column as the index"
        yield Guess(_HABIT + 1, tuple(changes[1:]), Words("unsupported-construct", message, help))


def _arguments(site: Site) -> Iterator[Guess]:
    """`call f(3);` and `function f(int n)`, where the brackets always stay empty."""
    at, pair = site.at, (site.before.kind, site.wanted)
    if at < 2 or site.kinds[at - 2] != NAME or site.grammar.pairs.get(pair[0]) != pair[1]:
        return
    is_empty = any(pair in pairwise(form.flat) for form in site.grammar.forms)
    if is_empty and (mate := site.mate(at - 1)) and mate < site.line_end:
        message = f"{site.grammar.lexicon.title} has no functions with parameters"
        help = "a function reads the values that it needs, into variables of its own"
        words = Words("unsupported-construct", message, help, "Leave the brackets empty")
        yield Guess(_HABIT + 1, (Change(at, mate),), words)


def _function_head(site: Site) -> Iterator[Guess]:
    """`function int f()` and `function ()`, where a function has a name and no result."""
    (first, second, *_), grammar = site.tokens, site.grammar
    if first.text not in grammar.unreserved or first.text not in habits.FUNCTION_WORDS:
        return
    if second.kind in grammar.groups:
        yield insertion(_HABIT, 1, NAME)
    elif second.text in (*grammar.types, habits.NO_RESULT):
        message = f"{grammar.lexicon.title} has no functions with a type"
        help = "a function has no result, but it can write what it works out"
        words = Words("unsupported-construct", message, help, f"Remove {second.quoted}")
        yield Guess(_HABIT, (Change(1, 2),), words)


def _method(site: Site) -> Iterator[Guess]:
    """`name.equals("Ann")`"""
    at, equals = site.at, site.roles.own(habits.EQUALS)
    is_equals = [token.text for token in site.tokens[at : at + 2]] == [".", "equals"]
    if is_equals and equals and (mate := site.mate(at + 2)) is not None:
        message = f'{site.grammar.lexicon.title} has no "equals"'
        words = Words("foreign-habit", message, f'"{equals}" compares texts too', f'Use "{equals}"')
        own = f"{site.before.text} {equals} {site.text(at + 3, mate)}"
        yield Guess(_HABIT, (Change(at - 1, mate + 1, own),), words)


def _length(site: Site) -> Iterator[Guess]:
    """`marks.length` and `name.size()`"""
    at, texts = site.at, [token.text for token in site.tokens[site.at : site.at + 2]]
    if site.before.kind == NAME and texts in ([".", "length"], [".", "size"]):
        message = f'{site.grammar.lexicon.title} has no ".{texts[1]}"'
        words = Words(
            "unsupported-construct", message, "write the number, or keep it in a variable"
        )
        yield Guess(0, (Change(at - 1, (site.mate(at + 2) or at + 1) + 1, HOLE),), words)


def _statement_as_value(site: Site) -> Iterator[Guess]:
    """`Num x = scan();`, and `for (; x > 0; read x)`"""
    at, word = site.at, site.token
    if not at or word.starts_line or not any(word.kind in row for row in habits.INPUT_OUTPUT):
        return
    if site.kinds[at + 1] in site.grammar.groups:
        last = site.mate(at + 1)
    else:
        last = at + 1 if site.kinds[at + 1] == NAME and site.unclosed(at) else None
    if last is not None:
        yield Guess(_HABIT, (Change(at, last + 1, HOLE),), _no_value(word))


def _call_as_value(site: Site) -> Iterator[Guess]:
    """`a = call f();`"""
    at, word = site.at, site.before
    if at < 2 or word.text not in site.grammar.unreserved or site.token.kind != NAME:
        return
    if site.kinds[at + 1] in site.grammar.groups and (last := site.mate(at + 1)):
        yield Guess(_HABIT, (Change(at - 1, last + 1, HOLE),), _no_value(word))


def _no_value(word: Token) -> Words:
    message = f"{word.quoted} is a statement, and has no value"
    return Words("foreign-habit", message, "write it on a line of its own")


def _decimal_comma(site: Site) -> Iterator[Guess]:
    for comma in range(max(1, site.at - 1), min(site.at + 1, len(site.tokens) - 1)):
        whole, mark, fraction = site.tokens[comma - 1 : comma + 2]
        is_tight = not mark.lead and not fraction.lead
        if mark.text == "," and whole.kind == fraction.kind == NUMBER and is_tight:
            decimal, joined = f"{whole.text}.{fraction.text}", whole.text + fraction.text
            message = "a fraction is written with a point, not a comma"
            words = Words("unexpected-token", message, f"write {decimal}", f"Write {decimal}")
            yield Guess(3, (Change(comma - 1, comma + 2, decimal),), words)
            if len(fraction.text) == 3 and whole.text != "0":
                message, help = "a number cannot hold a comma", f"write {joined}"
                words = Words("unexpected-token", message, help, f"Write {joined}")
                yield Guess(1.5, (Change(comma - 1, comma + 2, joined),), words)


def _left_side(site: Site) -> Iterator[Guess]:
    """`age > 12 && < 20`, and `= i + 1` for a step."""
    at, kinds, binary = site.at, site.kinds, site.grammar.binary
    if site.wanted == HOLE and binary.get(kinds[at]) == COMPARISON > binary.get(kinds[at - 1], 9):
        stop = next((i for i in range(at - 1, 0, -1) if binary.get(kinds[i]) == COMPARISON), 0)
        start, depth = stop, 0
        while start and binary.get(kinds[start - 1], COMPARISON) >= COMPARISON:
            depth += (kinds[start - 1] in site.roles.closers) - (
                kinds[start - 1] in site.grammar.pairs
            )
            if depth < 0 or kinds[start - 1] in site.roles.terminators:
                break
            start -= 1
        if left := site.text(start, stop):
            message = f"{site.token.quoted} has nothing to compare on its left"
            help = f"each comparison needs both its sides: write {left} again"
            words = Words("missing-value", message, help, f'Insert "{left}"')
            yield insertion(_HABIT, at, left)._replace(words=words)
    elif kinds[at] in site.grammar.assignments and kinds[at + 1] == NAME and site.wanted == HOLE:
        name = site.tokens[at + 1].text
        message, help = (
            f"{site.token.quoted} has no variable on its left",
            f"write {name} before it",
        )
        words = Words("missing-value", message, help, f'Insert "{name}"')
        if kinds[at + 2] in binary and site.before.kind not in (*binary, *site.roles.stores):
            yield insertion(4, at, name)._replace(words=words)


def _assignments(site: Site) -> Iterator[Guess]:
    """`s =+ i`, and `a + b = sum;`"""
    at, kinds, roles, tokens = site.at, site.kinds, site.roles, site.tokens
    is_turned = at > 1 and kinds[at - 1] in roles.stores and kinds[at] in site.grammar.binary
    if is_turned and kinds[at - 2] == NAME and not site.token.lead:
        name, store, sign = (token.text for token in tokens[at - 2 : at + 1])
        if sign + store[-1] in site.grammar.assignments:
            own = f"{store} {name} {sign}"
            message = f'{site.grammar.lexicon.title} has no "{store}{sign}"'
            words = Words("foreign-habit", message, f"spell it out: {name} {own} ...")
            yield Guess(_HABIT, (Change(at - 1, at + 1, own),), words)
    stores = (i for i in range(1, site.line_end - 2) if kinds[i] in site.grammar.assignments)
    if kinds[0] in roles.value_starts and (mark := next(stores, 0)) and kinds[mark + 1] == NAME:
        own = f"{tokens[mark + 1].text} {tokens[mark].text} {site.text(0, mark)}"
        message = f"the variable that gets the value stands on the left of {tokens[mark].quoted}"
        words = Words("unexpected-token", message, f"write {own}", f"Write {own}")
        if kinds[mark + 2] in roles.terminators and kinds[:2] != [NAME, NAME]:
            yield Guess(4, (Change(0, mark + 2, own),), words)


def _declaration(site: Site) -> Iterator[Guess]:
    """`double x`, `def f(`, and a function with no type at all."""
    first, grammar = site.tokens[0], site.grammar
    types = " or ".join(f'"{name}"' for name in grammar.types)
    if site.at <= 1 and site.kinds[:2] == [NAME, NAME] and not site.tokens[1].starts_line:
        is_foreign = any(first.text in row for row in (*habits.TYPE_WORDS, habits.FUNCTION_WORDS))
        code = "foreign-habit" if is_foreign else "misspelt-keyword"
        known = f"{grammar.lexicon.title} has no" if is_foreign else "unknown word"
        words = Words(code, f"{known} {first.quoted}", f"a declaration starts with {types}")
        for rank, type in enumerate(grammar.types):
            yield Guess(4 - 2 * is_foreign + rank / 4, (Change(0, 1, type),), words)
    elif grammar.has_functions and first.kind == NAME and site.kinds[1] in grammar.groups:
        type = grammar.types[0]
        message = f"the type of the result is missing before {first.quoted}"
        help = f"a function starts with its type, as in {type} {first.text}(...)"
        words = Words("missing-token", message, help, f'Insert "{type}"')
        yield insertion(3, 0, type)._replace(words=words)


def _counting(site: Site) -> Iterator[Guess]:
    """`for i in range(3)` and `for i = 1 to 3`"""
    if site.tokens[0].text != habits.COUNTING_WORD or not site.grammar.types:
        return
    text = site.text(0, site.line_end)
    for pattern, template in habits.COUNTING_LOOPS:
        if found := re.match(pattern, text):
            own = template.format(type=site.grammar.types[0], **found.groupdict("0"))
            message = f'a "{habits.COUNTING_WORD}" has a start, a condition and a step'
            words = Words("foreign-habit", message, f"write {own}", f"Write {own}")
            change = site.rewritten(0, site.line_end, own + text[found.end() :])
            yield Guess(_HABIT, (change,), words)


def _parameters(site: Site) -> Iterator[Guess]:
    """`f(a: int, b: int)`"""
    opened, types = site.unclosed(site.at), "|".join(map(re.escape, site.grammar.types))
    if site.wanted in site.grammar.types and opened and (mate := site.mate(opened[-1])):
        text = site.text(opened[-1] + 1, mate)
        own = re.sub(rf"(\w+) *[:, ] *({types})\b(?! *\w)", r"\2 \1", text)
        if own != text:
            words = Words("foreign-habit", "the type comes first", f"write {own}", f"Write {own}")
            own = own if site.kinds[0] in site.grammar.types else own.replace(" ", ", ", 1)
            yield Guess(_HABIT, (Change(opened[-1] + 1, mate, own),), words)


def _parts(site: Site) -> Iterator[Guess]:
    """`for (a; b; c; d)`, and `for (b)`"""
    opened, mark = site.unclosed(site.at), site.roles.terminator
    if opened and site.wanted == mark and site.token.kind in site.roles.closers:
        message = f'{site.tokens[0].quoted} has three parts, with "{mark}" between them'
        help = f"those that are not needed stay empty: ({mark} condition{mark})"
        changes = Change(opened[0] + 1, opened[0] + 1, mark), Change(site.at, site.at, mark)
        yield Guess(4, changes, Words("missing-token", message, help, "Make it the condition"))
    if opened and site.token.kind in site.roles.terminators and (mate := site.mate(opened[0])):
        message = f"there is one part too many after {site.tokens[0].quoted}"
        words = Words("unexpected-token", message, "remove it", "Remove this part")
        if site.at + 1 < mate < site.line_end:
            yield Guess(7, (Change(site.at, mate),), words)


_SHAPES = (
    _formatted_text,
    _arrays,
    _grid,
    _arguments,
    _function_head,
    _method,
    _length,
    _statement_as_value,
    _call_as_value,
    _decimal_comma,
    _left_side,
    _assignments,
    _declaration,
    _counting,
    _parameters,
    _parts,
)
