"""The breakpoints as the editor asked for them. They may come before a launch, and outlast it."""

from itertools import count
from typing import NamedTuple

from mez.debugger.breakpoints import AtText, Site, Terms
from mez.debugger.session import Session
from mez_server.dap.connection import Json
from mez_server.dap.places import Places, is_same_file


class InFile(NamedTuple):
    path: str
    line: int
    column: int | None


Wish = tuple[InFile | Site, Terms]


class Wishes:
    def __init__(self) -> None:
        self._groups: dict[str, dict[int, Wish]] = {}
        self._ids = count(1)
        self._paths: list[str] = []

    def known_spelling(self, path: str) -> str:
        """A file has one group of breakpoints, however the editor spells its path this time."""
        known = next((each for each in self._paths if is_same_file(each, path)), None)
        if known is None:
            self._paths.append(path)
        return known or path

    def replace(self, group: str, wishes: list[Wish]) -> list[int]:
        """The editor sends a whole group again for each change. Those that stay keep their ids."""
        known = {wish: id for id, wish in self._groups.get(group, {}).items()}
        self._groups[group] = {known.pop(wish, 0) or next(self._ids): wish for wish in wishes}
        return [*self._groups[group]]

    def unmet(self, message: str, reason: str = "failed") -> dict[int, Json]:
        return {id: _unverified(id, message, reason) for id in self._all()}

    def grant(self, session: Session, path: str, places: Places) -> dict[int, Json]:
        wishes, wanted = self._all(), {}
        for id, (site, terms) in wishes.items():
            if not isinstance(site, InFile):
                wanted[id] = site, terms
            elif is_same_file(site.path, path):
                offset = places.offset(session.target.lines, site.line, site.column)
                wanted[id] = AtText(offset), terms
        problems = session.breakpoints.replace(wanted)
        outcomes = self.unmet("this is not the program being debugged")
        outcomes |= {id: _unverified(id, problem) for id, problem in problems.items()}
        target = session.target
        for id, breakpoint in session.breakpoints.by_id.items():
            outcome = outcomes[id] = {"id": id, "verified": True}
            if not breakpoint.watchpoint:
                site, location = wishes[id][0], breakpoint.locations[0]
                start = places.start(path, target.lines, target.span_at(location).start)
                if not (isinstance(site, InFile) and site.column is not None):
                    # With a column, an editor would draw it inside the line.
                    del start["column"]
                outcome |= {"instructionReference": str(location), **start}
        return outcomes

    def _all(self) -> dict[int, Wish]:
        return {id: wish for group in self._groups.values() for id, wish in group.items()}


def _unverified(id: int, message: str, reason: str = "failed") -> Json:
    return {"id": id, "verified": False, "message": message, "reason": reason}
