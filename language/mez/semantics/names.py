"""Who declares and who mentions each name, so that a change finds what it affects."""

from bisect import bisect_left, insort
from operator import attrgetter

from mez.diagnostics.spelling import Speller
from mez.semantics.scopes import HOISTED, Role, Signature, Symbol, Unit

_order = attrgetter("order")


class NameIndex:
    """The check of a unit goes `open`, any `declare`s, `close`; an update ends with `settle`."""

    def __init__(self) -> None:
        self.users: dict[str, set[Unit]] = {}
        """The units that declare or mention each name."""
        self.symbols: dict[str, set[Symbol]] = {}
        self.idle: set[Symbol] = set()
        """Variables that are never read, or are read before they are set."""
        self.redeclared: set[str] = set()
        """The names whose declarations changed, until whoever needs to know clears it."""
        self._speller: Speller | None = None
        self._clock = 0
        self._first_pass = True
        self._previous: dict[tuple[str, Unit], Symbol] = {}
        self._changed: dict[str, dict[Unit, int]] = {}
        """For each name, the scopes where its declarations changed, and when."""
        self._touched: set[Symbol] = set()

    def near(self, name: str) -> list[str]:
        """Declared names, in any scope, that are spelt almost like this one."""
        if self._speller is None:
            self._speller = Speller(self.symbols)
        return self._speller.near(name)

    def open(self, unit: Unit) -> None:
        """Forget the unit's facts."""
        self._clock += 1
        unit.stamp = self._clock
        if unit.mentions:
            self._forget_mentions(unit)
        if unit.symbols:
            for symbol in unit.symbols:
                self._forget_symbol(symbol)
                if self._previous.setdefault((symbol.name, symbol.scope), symbol) is not symbol:
                    self._mark_changed(symbol)
            unit.symbols = []
        unit.findings = unit.guesses = None

    def declare(self, unit: Unit, scope: Unit, name: str, at: int, signature: Signature) -> Symbol:
        """A declaration that has not changed keeps its symbol, so its users need no recheck."""
        symbol = self._previous.pop((name, scope), None) if self._previous else None
        if symbol is None or symbol.signature != signature:
            if symbol is not None:
                self._mark_changed(symbol)
            symbol = Symbol(name, signature, unit, scope)
            # In the first pass, all that came earlier is right unless it could see this symbol.
            if not self._first_pass or signature.kind in HOISTED:
                self._mark_changed(symbol)
        symbol.offset, symbol.first_user = at, None
        unit.symbols.append(symbol)
        if namesakes := symbol.table.get(name):
            insort(namesakes, symbol, key=_order)
        else:
            symbol.table[name] = [symbol]
        if name not in self.symbols and self._speller:
            self._speller.add(name)
        self.symbols.setdefault(name, set()).add(symbol)
        self.users.setdefault(name, set()).add(unit)
        self._touched.add(symbol)
        return symbol

    def close(self, unit: Unit) -> bool:
        """Record the unit's mentions, and say whether they all resolved."""
        while self._previous:
            self._mark_changed(self._previous.popitem()[1])
        users, resolved, write = self.users, True, Role.WRITE
        for name, _, role, symbol in unit.mentions:
            if name in users:
                users[name].add(unit)
            else:
                users[name] = {unit}
            if symbol is None:
                resolved = False
                continue
            if role != write:
                symbol.reads += 1
            else:
                symbol.writes += 1
            if not self._first_pass:
                self._touched.add(symbol)
                if symbol.first_user and unit.path < symbol.first_user.path:
                    symbol.first_user = unit
            elif symbol.first_user is None and not symbol.has_value:
                symbol.first_user = unit
        return resolved

    def outdated(self) -> set[Unit]:
        """The units that were last checked before a declaration that they can see changed."""
        self._first_pass = False
        found = set()
        for name, scopes in self._changed.items():
            latest = max(scopes.values())
            for user in self.users.get(name, ()):
                unit: Unit | None = user if user.stamp < latest else None
                while unit is not None and scopes.get(unit, 0) <= user.stamp:
                    unit = unit.parent
                if unit is not None:
                    found.add(user)
        return found

    def settle(self) -> None:
        for symbol in self._touched:
            if symbol in self.symbols.get(symbol.name, ()) and self._is_idle(symbol):
                self.idle.add(symbol)
            else:
                self.idle.discard(symbol)
        self._touched.clear()
        self.redeclared.update(self._changed)
        self._changed.clear()

    def _is_idle(self, symbol: Symbol) -> bool:
        if symbol.is_quiet:
            return False
        if symbol.reads == 0 or symbol.has_value:
            return symbol.reads == 0
        if symbol.first_user is None:
            users = (
                unit
                for unit in self.users[symbol.name]
                if any(mention[3] is symbol for mention in unit.mentions)
            )
            symbol.first_user = min(users, key=lambda unit: unit.path)
        first = next(mention for mention in symbol.first_user.mentions if mention[3] is symbol)
        return first[2] == Role.READ

    def _forget_mentions(self, unit: Unit) -> None:
        for name, _, role, symbol in unit.mentions:
            self._forget_user(name, unit)
            if symbol is not None:
                if role != Role.WRITE:
                    symbol.reads -= 1
                else:
                    symbol.writes -= 1
                if symbol.first_user is unit:
                    symbol.first_user = None
                self._touched.add(symbol)
        unit.mentions = []

    def _forget_symbol(self, symbol: Symbol) -> None:
        name, scope = symbol.name, symbol.table
        namesakes = scope[name]
        # An edit may have renumbered the units, so bisecting can miss.
        index = bisect_left(namesakes, _order(symbol), key=_order)
        del namesakes[index if symbol in namesakes[index : index + 1] else namesakes.index(symbol)]
        if not namesakes:
            del scope[name]
        self.symbols[name].remove(symbol)
        if not self.symbols[name]:
            del self.symbols[name]
            if self._speller:
                self._speller.remove(name)
        self._forget_user(name, symbol.unit)
        self._touched.add(symbol)

    def _forget_user(self, name: str, unit: Unit) -> None:
        if name in self.users:
            self.users[name].discard(unit)
            if not self.users[name]:
                del self.users[name]

    def _mark_changed(self, symbol: Symbol) -> None:
        self._changed.setdefault(symbol.name, {})[symbol.scope] = self._clock
