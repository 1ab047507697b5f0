"""The head of each statement: all of it but the statements inside."""

from collections.abc import Callable

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.semantics.dialect import Feature
from mez.semantics.program import Operator
from mez.semantics.rules import broken, pointless
from mez.semantics.rules.context import Context, split_at_commas
from mez.semantics.rules.declarations import check_declaration, check_function
from mez.semantics.rules.expressions import check, check_number, check_target
from mez.semantics.rules.labels import check_goto, check_label
from mez.semantics.rules.literals import check_quotes
from mez.semantics.rules.storing import check_stored
from mez.semantics.scopes import RESULT_NAME, Role, Unit
from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import NAME, STRING
from mez.syntax.repair import mistakes
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import LOOPS, Kind
from mez.syntax.tree.nodes import Element
from mez.text.span import Edit, Span


def check_head(c: Context, unit: Unit) -> None:
    node = unit.node
    faulty = broken.faulty_tokens(node) if node.faulty else ()
    c.unit, c.is_guessed = unit, node.faulty and broken.is_guessed(c, node, faulty)
    if rule := _RULES.get(node.kind):
        rule(c, node, 0)
    if node.faulty:
        broken.mention_skipped(c, node, faulty)
    elif unit.findings and c.has_errors:
        broken.blame_unfinished_line(unit)


def _evaluate(c: Context, statement: Element, at: int) -> None:
    expression, at = parts.value(statement, at)
    check(c, expression, at)
    if expression.kind != Kind.ASSIGN:
        pointless.check_effect(c, expression, at)


def _print(c: Context, statement: Element, at: int) -> None:
    items = parts.values(statement, at)
    c.is_printing = True
    for item, item_at in items:
        if item.kind == Kind.GROUP and _is_text_out_of_place(c, parts.value(item)[0]):
            _needless_parentheses(c, statement, item, item_at)
        elif item.kind != STRING:
            check(c, item, item_at)
        elif c.allows(Feature.TEXT, item.span(item_at)):
            check_quotes(c, item, item_at)
    c.is_printing = False
    if len(items) > 1:
        _several(c, statement, at, Feature.SEVERAL_ITEMS)


def _is_text_out_of_place(c: Context, inner: Element) -> bool:
    return inner.kind == STRING and Feature.TEXT_VALUES in c.dialect.lacks


def _needless_parentheses(c: Context, statement: Element, group: Element, at: int) -> None:
    (opening, _), (closing, closing_at) = parts.brackets(group, at)
    edits = Edit(opening.span(at), "" if opening.lead else " "), Edit(closing.span(closing_at), "")
    c.report(mistakes.wrong_brackets(statement.first_token, opening.span(at), ("", ""), *edits))


def _several(c: Context, statement: Element, at: int, feature: Feature) -> None:
    if feature in c.dialect.lacks and not c.has_errors:
        fix = split_at_commas(statement, at, "Give each its own statement")
        c.allows(feature, statement.span(at), fix)


def _read(c: Context, statement: Element, at: int) -> None:
    targets = parts.values(statement, at)
    if len(targets) > 1:
        _several(c, statement, at, Feature.SEVERAL_TARGETS)
    for target, target_at in targets:
        symbol, type = check_target(c, target, target_at)
        typed = parts.word(statement, at, c.dialect.types)
        if symbol is None and typed:
            c.guess(target, c.dialect.types[typed[0].kind])
        if symbol is None or type is None or not c.dialect.typed_input:
            continue
        own = c.dialect.type_name(type)
        if not typed:
            span, keyword = target.span(target_at), statement.first_token.text
            fix = Fix(f'Insert "{own},"', (Edit.insert(span.start, f"{own}, "),), safe=True)
            help = f"write {keyword}({own}, {target.text});"
            c.error("missing-token", "the type to read is missing", span, help, fix)
        elif (word := typed[0]).kind != own:
            span = word.span(typed[1])
            message = f'"{symbol.name}" holds {c.named(type)}, but this reads a {word.kind}'
            help = f"read a {own}, or declare it as {word.kind}"
            c.mismatch(message, span, help, Fix.replacing(span, own), symbol=symbol)


def _return(c: Context, statement: Element, at: int) -> None:
    value, at = parts.value(statement, at)
    found = check(c, value, at)
    result = c.unit.resolve(RESULT_NAME)
    c.unit.mentions.append((RESULT_NAME, 0, Role.UNCLEAR, result))
    if result:
        check_stored(c, value, at, found, result, result.signature.type)


def _break(c: Context, statement: Element, at: int) -> None:
    if not any(unit.node.kind in LOOPS for unit in c.unit.lineage()):
        span = statement.first_token.span(at)
        help = '"break" ends the loop around it, and there is none here'
        c.error("break-outside-loop", 'this "break" is not in a loop', span, help)


def _branch(c: Context, statement: Element, at: int) -> None:
    _test(c, statement, at)
    _body(c, statement, at)


def _test(c: Context, node: Element, at: int) -> None:
    for condition, condition_at in parts.values(node, at):
        _condition(c, condition, condition_at)


def _while(c: Context, statement: Element, at: int) -> None:
    if Feature.WHILE in c.dialect.lacks:
        keyword, (condition, condition_at) = statement.first_token, parts.value(statement, at)
        start, end = condition.span(condition_at)
        edits = Edit(keyword.span(at), "for"), Edit.insert(start, "; "), Edit.insert(end, ";")
        c.allows(Feature.WHILE, keyword.span(at), Fix('Write it with "for"', edits, safe=True))
    _branch(c, statement, at)


def _for(c: Context, statement: Element, at: int) -> None:
    start, condition, step = parts.clauses(statement, at)
    if not c.allows(Feature.FOR, statement.first_token.span(at)):
        c.is_guessed = True
    for part, part_at in (start, condition, step):
        if part.kind == Kind.NOTHING:
            if not c.has_errors:
                c.allows(Feature.EMPTY_FOR_PART, Span(part_at, part_at))
        elif part.kind == Kind.DECLARATION:
            check_declaration(c, part, part_at)
        elif part_at == condition[1]:
            _condition(c, part, part_at)
        else:
            check(c, part, part_at)
            # Where no part may be empty, the counter's name stands for a start that is not needed.
            if part.kind != NAME or part_at == step[1]:
                pointless.check_effect(c, part, part_at)
    _body(c, statement, at)


def _do(c: Context, statement: Element, at: int) -> None:
    span = statement.first_token.span(at)
    if Feature.DO in c.dialect.tolerates:
        c.allows(Feature.DO, span)
        return
    message = f"{c.dialect.title} has no {Feature.DO}"
    c.error("unsupported-construct", message, span, habits.ABSENT_WORDS["do"])


def _condition(c: Context, condition: Element, at: int) -> None:
    c.condition = condition
    check_number(c, condition, at, "a condition")
    c.condition = None
    has_mark = condition.kind in (Kind.ASSIGN, Kind.CHAIN)
    mark, mark_at = parts.operator(condition, at) if has_mark else (condition, at)
    if condition.kind == Kind.ASSIGN and mark.kind == c.dialect.assign:
        pointless.check_assigning_condition(c, condition, (mark, mark_at))
    elif mark.kind not in c.comparing_marks and not c.has_errors:
        span, differs = condition.span(at), c.dialect.spelling(Operator.NOT_EQUAL)
        fix = Fix("Compare it with 0", (Edit.insert(span.end, f" {differs} 0"),))
        c.allows(Feature.PLAIN_CONDITION, span, *([fix] if differs else []))


def _body(c: Context, statement: Element, at: int) -> None:
    body, body_at = parts.body(statement, at)
    if body.kind == Kind.EMPTY:
        needs_braces = Feature.BODY_WITHOUT_BRACES in c.dialect.lacks
        diagnostic = Diagnostic(
            "stray-semicolon",
            f'this ";" is the whole body of the "{statement.first_token.text}"',
            body.span(body_at),
            "so the statement after it always runs, and only once",
            Severity.ERROR if needs_braces else Severity.WARNING,
            fixes=(Fix('Remove ";"', (Edit(body.span(body_at), ""),)),),
        )
        c.report(diagnostic)


_RULES: dict[str, Callable[[Context, Element, int], None]] = {
    Kind.DECLARATION: check_declaration,
    Kind.FUNCTION: check_function,
    Kind.EVALUATE: _evaluate,
    Kind.PRINT: _print,
    Kind.READ: _read,
    Kind.RETURN: _return,
    Kind.BREAK: _break,
    Kind.IF: _branch,
    Kind.ELSE_IF: _branch,
    Kind.ELSE: _body,
    Kind.WHILE: _while,
    Kind.FOR: _for,
    Kind.DO: _do,
    Kind.TAIL: _test,
    Kind.LABEL: check_label,
    Kind.GOTO: check_goto,
}
