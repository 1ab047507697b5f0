"""From the checked tree of a correct program to the `Program` that code generators read."""

from collections.abc import Callable, Iterable

from mez.semantics import program as p
from mez.semantics.checker import Checker
from mez.semantics.dialect import Dialect, Layout
from mez.semantics.program import ENTRY, Expression, Operator, Statement, Type, Variable
from mez.semantics.scopes import Symbol, SymbolKind, Unit
from mez.semantics.types import INT, TEXT, is_null, number_type, result_type, working_type
from mez.syntax.lexing.lexical_faults import string_value
from mez.syntax.lexing.tokens import NAME, NUMBER, STRING
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import CONSTANTS, Kind
from mez.syntax.tree.nodes import Placed, placed
from mez.text.span import Span


def lower_program(checker: Checker) -> p.Program:
    dialect, root = checker.dialect, checker.root.node
    lowering = Lowering(dialect, ((unit, unit.start) for unit in checker.root.descendants()))
    declarations: list[p.Declare] = []
    if dialect.has_global_scope:
        lowering.globals = declarations
    if dialect.layout is Layout.STATEMENTS:
        body = p.Block(lowering.series((root, 0)), root.span(0))
        return p.Program(tuple(declarations), (), body, dialect.int_bits)
    top = placed(root, 0)
    declarations += [
        d for item in top if item[0].kind == Kind.DECLARATION for d in lowering.declare(item)
    ]
    functions = [lowering.function(item) for item in top if item[0].kind == Kind.FUNCTION]
    main = next((lowering.block(item) for item in top if item[0].kind == Kind.BLOCK), None)
    if dialect.call_word and len(functions) == 1 and not (checker.root.scope or {})[ENTRY][0].reads:
        main = functions.pop().body
    return p.Program(tuple(declarations), tuple(functions), main, dialect.int_bits)


class Lowering:
    def __init__(self, dialect: Dialect, units: Iterable[tuple[Unit, int]]) -> None:
        self._dialect = dialect
        self.variables: dict[Symbol, Variable] = {}
        self.globals: list[p.Declare] | None = None
        """If it is given, it takes all declarations, and assignments stay in their places."""
        self._symbols: dict[int, Symbol] = {}
        """By the offset of each name, and of each `return`."""
        self._is_printing = False
        for unit, start in units:
            for _, at, _, symbol in unit.mentions:
                if symbol:
                    is_result = symbol.signature.kind is SymbolKind.RESULT
                    self._symbols[unit.node.span(start).start if is_result else start + at] = symbol
            for symbol in unit.symbols:
                self._symbols.setdefault(start + symbol.offset, symbol)

    def function(self, function: Placed) -> p.Function:
        name, name_at = parts.name(*function)
        keyword = parts.word(*function, self._dialect.types)
        type = self._dialect.types[keyword[0].kind] if keyword else None
        parameters = [self._variable(parts.name(*each)) for each in parts.parameters(*function)]
        body = self.block(parts.body(*function))
        return p.Function(name.text, tuple(parameters), type, body, name.span(name_at))

    def block(self, block: Placed) -> p.Block:
        return p.Block(self.series(parts.statements(*block)), _span(block))

    def series(self, series: Placed) -> tuple[Statement, ...]:
        return tuple([lowered for item in placed(*series) for lowered in self.statements(item)])

    def declare(self, declaration: Placed) -> list[p.Declare]:
        declarators = parts.declarators(*declaration)
        declared = []
        for declarator in declarators:
            variable = self._variable(parts.name(*declarator))
            value = parts.starting_value(*declarator)
            values = self._values(value, variable.type) if value else ()
            span = _span(declaration if len(declarators) == 1 else declarator)
            declared.append(p.Declare(variable, values, span))
        return declared

    def expression(self, expression: Placed) -> Expression:
        return _EXPRESSIONS[expression[0].kind](self, expression)

    def statements(self, statement: Placed) -> list[Statement]:
        kind = statement[0].kind
        if kind == Kind.DECLARATION:
            declared = self.declare(statement)
            if self.globals is None:
                return [*declared]
            self.globals += declared
            return [*map(_as_assignment, declared)]
        if kind in (Kind.EMPTY, Kind.NOTHING, Kind.HEADING):
            return []
        return [_STATEMENTS.get(kind, Lowering._effect)(self, statement)]

    def _body(self, statement: Placed) -> Statement:
        body = parts.body(*statement)
        lowered = self.statements(body)
        if len(lowered) == 1 and body[0].kind != Kind.DECLARATION:
            return lowered[0]
        return p.Block(tuple(lowered), _span(body))

    def _condition(self, statement: Placed) -> Expression:
        condition = parts.condition(*statement)
        assert condition is not None
        return self.expression(condition)

    def _evaluate(self, statement: Placed) -> Statement:
        return self._effect(parts.value(*statement), statement)

    def _effect(self, effect: Placed, statement: Placed | None = None) -> Statement:
        span = _span(statement or effect)
        if effect[0].kind == Kind.ASSIGN and (values := parts.value(*effect))[0].kind == Kind.LIST:
            array = self._variable(parts.target(*effect))
            return p.Fill(array, self._values(values, array.type), span)
        return p.Evaluate(self.expression(effect), span)

    def _print(self, statement: Placed) -> Statement:
        self._is_printing = True
        items = tuple([self.expression(item) for item in parts.values(*statement)])
        self._is_printing = False
        last = items[-1].value if items and isinstance(items[-1], p.Constant) else None
        is_prompt = isinstance(last, str) and last.endswith(self._dialect.prompt_endings)
        return p.Print(items, not is_prompt, _span(statement))

    def _read(self, statement: Placed) -> Statement:
        targets = [self._place(target) for target in parts.values(*statement)]
        return p.Read(targets[0] if targets else None, _span(statement))

    def _return(self, statement: Placed) -> Statement:
        span = _span(statement)
        type = self._symbols[span.start].signature.type or self._dialect.whole
        return p.Return(self._as(type, parts.value(*statement)), span)

    def _label(self, statement: Placed) -> p.Label:
        """The one that it is, or that it jumps to."""
        symbol = self._symbols[_span(parts.name(*statement)).start]
        return p.Label(symbol.name, symbol.span)

    def _goto(self, statement: Placed) -> Statement:
        return p.Goto(self._label(statement), _span(statement))

    def _if(self, statement: Placed) -> Statement:
        arms = [statement, *parts.alternatives(*statement)]
        otherwise = self._body(arms.pop()) if arms[-1][0].kind == Kind.ELSE else None
        branches = [p.Branch(self._condition(a), self._body(a), _head_span(a)) for a in arms]
        return p.If(tuple(branches), otherwise, _span(statement))

    def _while(self, loop: Placed) -> Statement:
        return p.Loop(self._condition(loop), self._body(loop), None, _head_span(loop))

    def _repeat(self, loop: Placed) -> Statement:
        body, until = self._body(loop), loop[0].kind == Kind.REPEAT
        return p.Repeat(body, self._condition(loop), until, _span(parts.tail(*loop) or loop))

    def _for(self, loop: Placed) -> Statement:
        start, test, step = parts.clauses(*loop)
        first = self.statements(start)
        condition = None if test[0].kind == Kind.NOTHING else self.expression(test)
        advance = next(iter(self.statements(step)), None)
        rounds = p.Loop(condition, self._body(loop), advance, _head_span(loop))
        return p.Block((*first, rounds), _span(loop))

    def _values(self, value: Placed, type: Type) -> tuple[Expression, ...]:
        items = parts.values(*value) if value[0].kind == Kind.LIST else [value]
        return tuple([self._as(type, item) for item in items])

    def _as(self, type: Type, value: Placed) -> Expression:
        if type is TEXT and is_null(value[0]):
            return p.Constant("", TEXT, _span(value))
        return _converted(self.expression(value), type)

    def _variable(self, name: Placed) -> Variable:
        symbol = self._symbols[name[1] + len(name[0].lead)]
        if symbol not in self.variables:
            _, type, length, unsigned, _ = symbol.signature
            assert type is not None
            span, scope = symbol.span, symbol.scope
            visible = Span(span.start, scope.start + scope.node.width)
            if scope.parent and scope.node.kind == Kind.STATEMENTS:
                visible = Span(span.start, _end_of_block(scope, scope.parent))
            self.variables[symbol] = Variable(symbol.name, type, span, visible, length, unsigned)
        return self.variables[symbol]

    def _place(self, place: Placed) -> p.Place:
        is_element = place[0].kind == Kind.ELEMENT
        variable = self._variable(parts.name(*place) if is_element else place)
        index = self.expression(parts.value(*place)) if is_element else None
        return p.Place(variable, index, variable.type, _span(place))

    def _number(self, number: Placed) -> Expression:
        text = number[0].text
        type, value = number_type(text, self._dialect), float(text)
        return p.Constant(int(value) if type is INT else value, type, _span(number))

    def _constant(self, word: Placed) -> Expression:
        return p.Constant(float(word[0].kind == "true"), self._dialect.whole, _span(word))

    def _string(self, string: Placed) -> Expression:
        return p.Constant(string_value(string[0].text), TEXT, _span(string))

    def _group(self, group: Placed) -> Expression:
        return self.expression(parts.value(*group))

    def _negated_group(self, group: Placed) -> Expression:
        operand = self.expression(parts.value(*group))
        return p.Unary(Operator.NEGATE, operand, operand.type, _span(group))

    def _unary(self, unary: Placed) -> Expression:
        operator = self._dialect.prefixes[parts.operator(*unary)[0].kind]
        operand = self.expression(parts.value(*unary))
        type = operand.type if operator is Operator.NEGATE else self._dialect.whole
        return p.Unary(operator, operand, type, _span(unary))

    def _assign(self, assign: Placed) -> Expression:
        place = self._place(parts.target(*assign))
        value = self._as(place.type, parts.value(*assign))
        return p.Assign(place, value, place.type, _span(assign))

    def _call(self, call: Placed) -> Expression:
        name = parts.name(*call)
        _, type, _, _, parameters = self._symbols[_span(name).start].signature
        assert parameters is not None
        type = type or self._dialect.whole
        pairs = zip(parameters, parts.arguments(*call), strict=True)
        values = tuple([self._as(wanted or type, argument) for (_, wanted), argument in pairs])
        return p.Call(name[0].text, values, type, _span(call))

    def _chain(self, chain: Placed) -> Expression:
        dialect = self._dialect
        flipped = dialect.groups_right(chain[0])
        links = parts.links(*chain)[:: -1 if flipped else 1]
        start = links[0][2 if flipped else 0]
        first = self.expression(start)
        type = first.type
        steps: list[p.Step] = []
        for left, mark, right in links:
            other = left if flipped else right
            operand = self._as(type, other) if is_null(other[0]) else self.expression(other)
            if not steps and is_null(start[0]):
                first = self._as(operand.type, start)
                type = first.type
            operator = dialect.operators[mark[0].kind]
            working = working_type(operator, type, operand.type, printing=self._is_printing)
            assert working is not None
            type = result_type(operator, working, dialect)
            steps.append(p.Step(operator, _converted(operand, working), type, _span(mark), flipped))
        return p.Chain(first, tuple(steps), type, _span(chain))


def _converted(value: Expression, type: Type) -> Expression:
    if value.type is type:
        return value
    if isinstance(value, p.Constant) and value.type is INT and type is not TEXT:
        return p.Constant(float(value.value), type, value.span)
    return p.Convert(value, type, value.span)


def _as_assignment(declaration: p.Declare) -> Statement:
    variable, values, span = declaration
    place = p.Place(variable, None, variable.type, variable.span)
    value = values[0] if values else p.Constant(0, variable.type, span)
    return p.Evaluate(p.Assign(place, value, variable.type, span), span)


def _span(part: Placed) -> Span:
    return part[0].span(part[1])


def _head_span(statement: Placed) -> Span:
    return Span(_span(statement).start, parts.body(*statement)[1])


def _end_of_block(series: Unit, owner: Unit) -> int:
    block = owner.node if owner.node.kind == Kind.BLOCK else parts.body(owner.node)[0]
    return series.start + series.node.width + parts.closer(block)[0].width


_STATEMENTS: dict[str, Callable[[Lowering, Placed], Statement]] = {
    Kind.BLOCK: Lowering.block,
    Kind.EVALUATE: Lowering._evaluate,
    Kind.PRINT: Lowering._print,
    Kind.READ: Lowering._read,
    Kind.RETURN: Lowering._return,
    Kind.BREAK: lambda _, statement: p.Break(_span(statement)),
    Kind.IF: Lowering._if,
    Kind.WHILE: Lowering._while,
    Kind.FOR: Lowering._for,
    Kind.DO: Lowering._repeat,
    Kind.REPEAT: Lowering._repeat,
    Kind.LABEL: Lowering._label,
    Kind.GOTO: Lowering._goto,
}
_EXPRESSIONS: dict[str, Callable[[Lowering, Placed], Expression]] = {
    NAME: Lowering._place,
    NUMBER: Lowering._number,
    STRING: Lowering._string,
    **dict.fromkeys(CONSTANTS, Lowering._constant),
    Kind.ELEMENT: Lowering._place,
    Kind.GROUP: Lowering._group,
    Kind.NEGATED_GROUP: Lowering._negated_group,
    Kind.UNARY: Lowering._unary,
    Kind.ASSIGN: Lowering._assign,
    Kind.CALL: Lowering._call,
    Kind.CHAIN: Lowering._chain,
}
