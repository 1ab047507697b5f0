"""Values that are lost before anything uses them: between statements, or between rounds."""

from collections.abc import Collection, Hashable

from mez.diagnostics.diagnostic import Fix, Related
from mez.semantics import program as p
from mez.semantics.program import Operator, Statement, Variable, unconverted
from mez.semantics.slips.counters import Cycle
from mez.semantics.slips.effects import (
    Key,
    Store,
    always_passes,
    key,
    scalar,
    shape,
    stored_by,
)
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import Known, factors
from mez.text.span import Edit

_TOTALS = ("sum", "tot", "count", "prod", "fact", "pow", "res", "acc")
_NEUTRAL = {Operator.ADD: 0, Operator.SUBTRACT: 0, Operator.MULTIPLY: 1, Operator.DIVIDE: 1}


def check_series(s: Passage, block: p.Block) -> None:
    """What is wrong between neighbouring statements."""
    unread: dict[Key, Store] = {}
    copies: dict[frozenset[Hashable], tuple[Store, Collection[Key]]] = {}
    for statement in block.statements:
        effects, store = s.effects(statement), stored_by(statement)
        if effects.calls or effects.exits or effects.has_labels:
            unread, copies = {}, {}
        for each in effects.reads:
            unread.pop(each, None)
        pair = _copied(store) if store and len(effects.stores) == 1 else None
        if store and pair and (len(pair) == 1 or pair in copies):
            _needless_copy(s, store, copies[pair][0] if pair in copies else None)
        if copies:
            copies = {k: v for k, v in copies.items() if effects.stores.keys().isdisjoint(v[1])}
        if store and pair and not _moves_its_index(s, store):
            copies[pair] = store, {*effects.reads, *effects.stores}
        if store and store.variable.length is None:
            if earlier := unread.pop(key(store.variable), None):
                _overwritten(s, earlier, store)
            if isinstance(store.source, p.Read) or effects.reads:
                unread[key(store.variable)] = store


def _copied(store: Store) -> frozenset[Hashable] | None:
    """The two places that hold the same value after it."""
    source = store.source
    if isinstance(source, p.Assign) and _is_neutral(source.value, store.variable):
        return frozenset({shape(source.target)})
    if isinstance(source, p.Assign) and isinstance(source.value, p.Place):
        return frozenset({shape(source.target), shape(source.value)})
    if isinstance(store.value, p.Place):
        own = p.Place(store.variable, None, store.variable.type, store.span)
        return frozenset({shape(own), shape(store.value)})
    return None


def _is_neutral(value: p.Expression, variable: Variable) -> bool:
    """As `n + 0` and `n * 1` are."""
    if not isinstance(value, p.Chain) or len(value.steps) > 1:
        return False
    left, right = value.last_sides()
    is_number = isinstance(right, p.Constant) and right.value == _NEUTRAL.get(
        value.steps[0].operator
    )
    return is_number and scalar(left) == variable


def _moves_its_index(s: Passage, store: Store) -> bool:
    """As `i = a[i]` does."""
    places = [store.source.target, store.source.value] if isinstance(store.source, p.Assign) else []
    indexes = [each.subscript for each in places if isinstance(each, p.Place) and each.subscript]
    return any(key(store.variable) in s.effects(index).reads for index in indexes)


def _needless_copy(s: Passage, store: Store, earlier: Store | None) -> None:
    about = [key(store.variable)]
    if earlier is None:
        message, help = "this stores a value where it already is", "was one side meant to differ?"
        s.warn("no-effect", message, store.span, help, about=about)
        return
    help = "to swap two values, keep one of them in a third variable first"
    note = Related(earlier.span, "this made them equal")
    about.append(key(earlier.variable))
    s.warn("no-effect", "both sides are equal already", store.span, help, about=about, related=note)


def _overwritten(s: Passage, earlier: Store, later: Store) -> None:
    if not isinstance(earlier.source, p.Read) and isinstance(later.source, p.Read):
        return
    # A variable that nothing ever uses is there to skip input, or to wait for it.
    if isinstance(later.source, p.Read) and key(later.variable) not in s.effects(s.whole).reads:
        return
    what = "input" if isinstance(earlier.source, p.Read) else "value"
    s.warn(
        "lost-value",
        f'this replaces the {what} in "{later.variable.name}" before anything has used it',
        later.span,
        "was one of the two meant for another variable?",
        about=[key(later.variable)],
        related=Related(earlier.span, f"this {what} is lost"),
    )


def check_rounds(s: Passage, cycle: Cycle, known: Known) -> None:
    """A result that a loop should build up, but does not."""
    if cycle.effects.has_labels:
        return
    for each, stores in cycle.effects.stores.items():
        variable = stores[0].variable
        if variable.length is not None or cycle.stores(variable) is None:
            continue
        if known.get(each) == 0 and all(_is_product(store) for store in stores):
            message = f'"{variable.name}" is 0 when the loop starts, so multiplying leaves it 0'
            s.warn("unset-variable", message, stores[0].span, "start it at 1", about=[each])
        elif not cycle.exits and not any(isinstance(store.source, p.Declare) for store in stores):
            _last_round_only(s, cycle, variable, stores, known)


def _is_product(store: Store) -> bool:
    value = store.value and unconverted(store.value)
    return not isinstance(store.source, p.Declare) and store.variable in map(scalar, factors(value))


def _last_round_only(
    s: Passage, cycle: Cycle, variable: Variable, stores: list[Store], known: Known
) -> None:
    own = key(variable)
    updates = [store for store in stores if store.value and own in s.effects(store.value).reads]
    if not s.is_read_outside(own, cycle.loop) or not s.feeds_only_itself(own, cycle.loop):
        return
    first = next((each for each in cycle.round if own in s.effects(each).stores), None)
    if first is None or own in s.effects(first).reads or not _always_stores(first, variable):
        return
    store, name = s.effects(first).stores[own][0], variable.name
    fixes = []
    if updates:
        message = f'"{name}" starts afresh in every round, so only the last round counts'
        help = "set it once, before the loop"
    elif isinstance(first, p.If) and _varies(s, cycle, first):
        message = f'every round sets "{name}" anew, so only the last round counts'
        help = "set it before the loop, and change it in one branch only"
    elif store.value and _varies(s, cycle, store.value) and known.get(own) in (0, 1):
        # A search that runs until it passes something may well want only its last value.
        if not (name.lower().startswith(_TOTALS) or (cycle.counter and "last" not in name.lower())):
            return
        message = f'every round replaces "{name}", so only the last round counts'
        help = "to build up a result, use its value so far"
        fixes = _accumulation(s, store, Operator.MULTIPLY if known[own] else Operator.ADD)
    else:
        return
    s.warn("lost-value", message, store.span, help, fixes, about=[own])


def _varies(s: Passage, cycle: Cycle, part: Statement | p.Expression) -> bool:
    return not cycle.changed.isdisjoint(s.effects(part).reads)


def _always_stores(statement: Statement, variable: Variable) -> bool:
    def stores(each: Statement) -> bool:
        store = stored_by(each)
        return store is not None and store.variable == variable and store.value is not None

    return always_passes(statement, stores)


def _accumulation(s: Passage, store: Store, operator: Operator) -> list[Fix]:
    mark, value = s.dialect.spelling(operator), store.value
    if not mark or not value or not isinstance(unconverted(value), p.Place):
        return []
    start = f"{store.variable.name} {mark} "
    return [Fix(f'Insert "{start.strip()}"', (Edit.insert(value.span.start, start),))]
