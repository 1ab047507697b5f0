"""From the checked tree of a correct program to the `Program` that code generators read."""

from collections.abc import Callable, Iterable

from mez.semantics import program as p
from mez.semantics.checker import Checker
from mez.semantics.dialect import Dialect, Layout
from mez.semantics.program import Expression, Operator, Statement, Type, Variable
from mez.semantics.scopes import RESULT_NAME, Symbol, Unit
from mez.semantics.types import INT, TEXT, is_null, number_type, result_type, working_type
from mez.syntax.lexing.lexical_faults import string_value
from mez.syntax.lexing.tokens import NAME, NUMBER, STRING
from mez.syntax.tree.nodes import BODY_INDEX, CONSTANTS, Element, Kind, expressions_in, placed
from mez.text.span import Span

Placed = tuple[Element, int]


def lower_program(checker: Checker) -> p.Program:
    dialect, root = checker.dialect, checker.root.node
    lowering = Lowering(dialect, ((unit, unit.start) for unit in checker.units()))
    if dialect.layout is Layout.STATEMENTS:
        body = p.Block(lowering.series(root, 0), root.span(0))
        return p.Program((), (), body, dialect.int_bits)
    top = placed(root, 0)
    declarations = [
        d for item in top if item[0].kind == Kind.DECLARATION for d in lowering.declare(*item)
    ]
    functions = [lowering.function(*item) for item in top if item[0].kind == Kind.FUNCTION]
    main = next((lowering.block(*item) for item in top if item[0].kind == Kind.BLOCK), None)
    return p.Program(tuple(declarations), tuple(functions), main, dialect.int_bits)


class Lowering:
    def __init__(self, dialect: Dialect, units: Iterable[tuple[Unit, int]]) -> None:
        self._dialect = dialect
        self._variables: dict[Symbol, Variable] = {}
        self._symbols: dict[int, Symbol] = {}
        """By the offset of each name."""
        self._result = dialect.whole
        self._is_printing = False
        for unit, start in units:
            for name, at, _, symbol in unit.mentions:
                if symbol and name != RESULT_NAME:
                    self._symbols[start + at] = symbol
            for symbol in unit.symbols:
                self._symbols[start + symbol.offset] = symbol

    def function(self, node: Element, at: int) -> p.Function:
        (keyword, _), (name, name_at), parameter_list, body = placed(node, at)
        self._result = self._dialect.types[keyword.kind]
        names = [placed(*child)[1] for child in placed(*parameter_list) if child[0].children]
        parameters = tuple(self._variable(*name) for name in names)
        return p.Function(
            name.text, parameters, self._result, self.block(*body), name.span(name_at)
        )

    def block(self, node: Element, at: int) -> p.Block:
        return p.Block(self.series(*placed(node, at)[1]), node.span(at))

    def series(self, node: Element, at: int) -> tuple[Statement, ...]:
        return tuple([lowered for item in placed(node, at) for lowered in self._statements(*item)])

    def declare(self, node: Element, at: int) -> list[p.Declare]:
        declarators = [child for child in placed(node, at) if child[0].kind == Kind.DECLARATOR]
        declared = []
        for declarator in declarators:
            name, *rest = expressions_in(*declarator)
            variable = self._variable(*name)
            values = self._values(*rest[0], variable.type) if rest else ()
            span = node.span(at) if len(declarators) == 1 else declarator[0].span(declarator[1])
            declared.append(p.Declare(variable, values, span))
        return declared

    def expression(self, node: Element, at: int) -> Expression:
        return _EXPRESSIONS[node.kind](self, node, at)

    def _statements(self, node: Element, at: int) -> list[Statement]:
        if node.kind == Kind.DECLARATION:
            return [*self.declare(node, at)]
        if node.kind in (Kind.EMPTY, Kind.NOTHING):
            return []
        return [_STATEMENTS.get(node.kind, Lowering._effect)(self, node, at)]

    def _body(self, node: Element, at: int) -> Statement:
        body, body_at = placed(node, at)[BODY_INDEX[node.kind]]
        lowered = self._statements(body, body_at)
        if len(lowered) == 1 and body.kind != Kind.DECLARATION:
            return lowered[0]
        return p.Block(tuple(lowered), body.span(body_at))

    def _evaluate(self, node: Element, at: int) -> Statement:
        return self._effect(node.children[0], at)._replace(span=node.span(at))

    def _effect(self, node: Element, at: int) -> p.Fill | p.Evaluate:
        if node.kind == Kind.ASSIGN and node.children[2].kind == Kind.LIST:
            name, _, values = placed(node, at)
            array = self._variable(*name)
            return p.Fill(array, self._values(*values, array.type), node.span(at))
        return p.Evaluate(self.expression(node, at), node.span(at))

    def _print(self, node: Element, at: int) -> Statement:
        self._is_printing = True
        items = tuple([self.expression(*item) for item in expressions_in(node, at)])
        self._is_printing = False
        last = items[-1].value if items and isinstance(items[-1], p.Constant) else None
        is_prompt = isinstance(last, str) and last.endswith(self._dialect.prompt_endings)
        return p.Print(items, not is_prompt, node.span(at))

    def _read(self, node: Element, at: int) -> Statement:
        targets = [self._place(*target) for target in expressions_in(node, at)]
        return p.Read(targets[0] if targets else None, node.span(at))

    def _return(self, node: Element, at: int) -> Statement:
        return p.Return(self._as(self._result, *placed(node, at)[1]), node.span(at))

    def _if(self, node: Element, at: int) -> Statement:
        arms: list[Placed] = [(node, at)]
        if node.children[-1].kind == Kind.ALTERNATIVES:
            arms += placed(*placed(node, at)[-1])
        otherwise = self._body(*arms.pop()) if arms[-1][0].kind == Kind.ELSE else None
        branches = [
            p.Branch(self.expression(*expressions_in(*arm)[0]), self._body(*arm), _head_span(*arm))
            for arm in arms
        ]
        return p.If(tuple(branches), otherwise, node.span(at))

    def _while(self, node: Element, at: int) -> Statement:
        condition = self.expression(*placed(node, at)[2])
        return p.Loop(condition, self._body(node, at), None, _head_span(node, at))

    def _for(self, node: Element, at: int) -> Statement:
        _, _, start, _, test, _, step, _, _ = placed(node, at)
        first = self._statements(*start)
        condition = None if test[0].kind == Kind.NOTHING else self.expression(*test)
        advance = next(iter(self._statements(*step)), None)
        loop = p.Loop(condition, self._body(node, at), advance, _head_span(node, at))
        return p.Block((*first, loop), node.span(at))

    def _values(self, node: Element, at: int, type: Type) -> tuple[Expression, ...]:
        items = expressions_in(node, at) if node.kind == Kind.LIST else [(node, at)]
        return tuple([self._as(type, *item) for item in items])

    def _as(self, type: Type, node: Element, at: int) -> Expression:
        if type is TEXT and is_null(node):
            return p.Constant("", TEXT, node.span(at))
        return _converted(self.expression(node, at), type)

    def _variable(self, name: Element, at: int) -> Variable:
        symbol = self._symbols[at + len(name.lead)]
        if symbol not in self._variables:
            _, type, length, unsigned, _ = symbol.signature
            assert type is not None
            span, scope = symbol.span, symbol.scope
            visible = Span(span.start, scope.start + scope.node.width)
            if scope.parent and scope.node.kind == Kind.STATEMENTS:
                visible = Span(span.start, _end_of_block(scope, scope.parent))
            self._variables[symbol] = Variable(symbol.name, type, span, visible, length, unsigned)
        return self._variables[symbol]

    def _place(self, node: Element, at: int) -> p.Place:
        if node.kind == NAME:
            variable = self._variable(node, at)
            return p.Place(variable, None, variable.type, node.span(at))
        name, index = expressions_in(node, at)
        variable = self._variable(*name)
        return p.Place(variable, self.expression(*index), variable.type, node.span(at))

    def _number(self, node: Element, at: int) -> Expression:
        type = number_type(node.text, self._dialect)
        value = float(node.text)
        return p.Constant(int(value) if type is INT else value, type, node.span(at))

    def _constant(self, node: Element, at: int) -> Expression:
        return p.Constant(float(node.kind == "true"), self._dialect.whole, node.span(at))

    def _string(self, node: Element, at: int) -> Expression:
        return p.Constant(string_value(node.text), TEXT, node.span(at))

    def _group(self, node: Element, at: int) -> Expression:
        return self.expression(*placed(node, at)[1])

    def _negated_group(self, node: Element, at: int) -> Expression:
        operand = self.expression(*placed(node, at)[2])
        return p.Unary(Operator.NEGATE, operand, operand.type, node.span(at))

    def _unary(self, node: Element, at: int) -> Expression:
        operator = self._dialect.prefixes[node.children[0].kind]
        operand = self.expression(*placed(node, at)[1])
        type = operand.type if operator is Operator.NEGATE else self._dialect.whole
        return p.Unary(operator, operand, type, node.span(at))

    def _assign(self, node: Element, at: int) -> Expression:
        target, _, value = placed(node, at)
        place = self._place(*target)
        return p.Assign(place, self._as(place.type, *value), place.type, node.span(at))

    def _call(self, node: Element, at: int) -> Expression:
        (name, _), *arguments = expressions_in(node, at)
        _, type, _, _, parameters = self._symbols[at + len(name.lead)].signature
        assert type is not None and parameters is not None
        pairs = zip(parameters, arguments, strict=True)
        values = tuple([self._as(wanted or type, *argument) for (_, wanted), argument in pairs])
        return p.Call(name.text, values, type, node.span(at))

    def _chain(self, node: Element, at: int) -> Expression:
        dialect = self._dialect
        parts = placed(node, at)[:: -1 if dialect.groups_right else 1]
        first = self.expression(*parts[0])
        type, steps = first.type, list[p.Step]()
        for (mark, mark_at), part in zip(parts[1::2], parts[2::2], strict=True):
            operand = self._as(type, *part) if is_null(part[0]) else self.expression(*part)
            if not steps and is_null(parts[0][0]):
                first = self._as(operand.type, *parts[0])
                type = first.type
            operator = dialect.operators[mark.kind]
            working = working_type(operator, type, operand.type, printing=self._is_printing)
            assert working is not None
            type = result_type(operator, working, dialect)
            operand = _converted(operand, working)
            steps.append(p.Step(operator, operand, type, mark.span(mark_at), dialect.groups_right))
        return p.Chain(first, tuple(steps), type, node.span(at))


def _converted(value: Expression, type: Type) -> Expression:
    if value.type is type:
        return value
    if isinstance(value, p.Constant) and value.type is INT and type is not TEXT:
        return p.Constant(float(value.value), type, value.span)
    return p.Convert(value, type, value.span)


def _head_span(node: Element, at: int) -> Span:
    return Span(node.span(at).start, placed(node, at)[BODY_INDEX[node.kind]][1])


def _end_of_block(series: Unit, owner: Unit) -> int:
    node = owner.node
    block = node if node.kind == Kind.BLOCK else node.children[BODY_INDEX[node.kind]]
    return series.start + series.node.width + block.children[2].width


_STATEMENTS: dict[str, Callable[[Lowering, Element, int], Statement]] = {
    Kind.BLOCK: Lowering.block,
    Kind.EVALUATE: Lowering._evaluate,
    Kind.PRINT: Lowering._print,
    Kind.READ: Lowering._read,
    Kind.RETURN: Lowering._return,
    Kind.BREAK: lambda _, node, at: p.Break(node.span(at)),
    Kind.IF: Lowering._if,
    Kind.WHILE: Lowering._while,
    Kind.FOR: Lowering._for,
}
_EXPRESSIONS: dict[str, Callable[[Lowering, Element, int], Expression]] = {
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
