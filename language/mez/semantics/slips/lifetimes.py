"""Variables that are used before they are set, or whose value nothing ever uses."""

from mez.diagnostics.diagnostic import Fix, Related
from mez.semantics import program as p
from mez.semantics.program import Statement, Variable
from mez.semantics.slips.effects import Key, Store, key
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import value_of
from mez.text.span import Edit


def check_lifetimes(s: Passage, parameters: list[Variable]) -> None:
    """For the variables that nothing outside the passage can name."""
    effects = s.effects(s.whole)
    items = (item for part in effects.parts if isinstance(part, p.Print) for item in part.items)
    quotes = {item.value: item for item in items if isinstance(item, p.Constant)}
    for own, stores in effects.stores.items():
        variable, reads = stores[0].variable, effects.reads.get(own, [])
        if own not in s.confined or own in s.shared or variable.length is not None:
            continue
        if variable in parameters:
            help = "a parameter is a copy, and the caller's variable stays as it is"
            _never_used(s, stores[-1], reads, help)
        elif not reads and len(stores) > 1 and (quote := quotes.get(variable.name)):
            message = f'this prints the word "{variable.name}", and not the value of the variable'
            fix = Fix("Remove the quotes", (Edit(quote.span, variable.name),))
            s.warn("lost-value", message, quote.span, "its value is never used", [fix], about=[own])
        else:
            _too_early(s, stores[0], stores[1:], reads)
            _kept_to_itself(s, variable, stores[1:], reads)
            last = stores[-1].value
            if len(stores) > 1 and last and s.effects(last).reads and _prints(s):
                help = "is it used too early, or is another variable used in its place?"
                _never_used(s, stores[-1], reads, help)


def _prints(s: Passage) -> bool:
    return any(isinstance(part, p.Print | p.Return) for part in s.effects(s.whole).parts)


def _never_used(s: Passage, last: Store, reads: list[p.Place], help: str) -> None:
    """For the last store in the text."""
    effects, own = s.effects(s.whole), key(last.variable)
    if effects.has_labels or any(read.span.start >= last.span.end for read in reads):
        return
    for part in effects.parts:
        is_loop = isinstance(part, p.Loop | p.Repeat)
        if (
            is_loop
            and last in s.effects(part).stores.get(own, ())
            and not s.feeds_only_itself(own, part)
        ):
            return
    if any(
        isinstance(part, p.Evaluate) and part.expression is last.source for part in effects.parts
    ):
        message = f'nothing uses this new value of "{last.variable.name}"'
        s.warn("lost-value", message, last.span, help, about=[own])


def _too_early(s: Passage, declaration: Store, stores: list[Store], reads: list[p.Place]) -> None:
    variable, own = declaration.variable, key(declaration.variable)
    has_value = declaration.value is not None
    if not reads or (has_value and value_of(declaration.value, {}, 64) != 0):
        return
    parts, use = s.effects(s.whole).parts, min(reads, key=lambda place: place.span)
    if any(isinstance(part, p.Print) and use in part.items for part in parts):
        return
    is_shown = any(use in s.effects(part).parts for part in parts if isinstance(part, p.Print))
    if is_shown and not any(isinstance(part, p.Read) for part in parts):
        return
    if not stores and not has_value:
        message = f'"{variable.name}" is never given a value'
        help = "is an input or a result missing?"
        note = Related(variable.span, "it is declared here, without a value")
        s.warn("unset-variable", message, use.span, help, about=[own], related=note)
    elif stores and isinstance(stores[0].source, p.Read) and use.span < stores[0].span:
        loops = (part for part in parts if isinstance(part, p.Loop | p.Repeat))
        if s.effects(s.whole).has_labels or any(_holds_both(s, each, own, use) for each in loops):
            return
        message = f'"{variable.name}" is used before it is read from the input'
        help = "statements run in order: read it first, and then calculate"
        note = Related(stores[0].span, "it is read here")
        s.warn("unset-variable", message, use.span, help, about=[own], related=note)


def _holds_both(s: Passage, loop: Statement, own: Key, use: p.Place) -> bool:
    effects = s.effects(loop)
    return own in effects.stores and use in effects.reads.get(own, ())


def _kept_to_itself(
    s: Passage, variable: Variable, stores: list[Store], reads: list[p.Place]
) -> None:
    own = key(variable)
    if not stores or not s.feeds_only_itself(own, s.whole):
        return
    if own in s.hiding and any(store.value for store in stores):
        message = f'this "{variable.name}" hides an outer one, and its value is never used'
        help = "to change the outer variable, do not declare it again"
        s.warn("lost-value", message, variable.span, help, about=[own])
    elif reads and _prints(s):
        message = f'"{variable.name}" is built up, but nothing uses the result'
        help = "is another variable printed in its place?"
        s.warn("lost-value", message, stores[-1].span, help, about=[own])
