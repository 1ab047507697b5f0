"""A session that is driven to each stop, without a protocol."""

from itertools import count

from mez.debugger.breakpoints import AtChange, AtText, Terms
from mez.debugger.goals import NOWHERE, Stride
from mez.debugger.session import Session
from mez.debugger.watchpoints import Watchpoint
from tests.differential.support import checked

_IDS = count()


class Run:
    def __init__(self, language, text, stdin=""):
        self.written, self.logged, self.reported = "", [], []
        self.stop = self.wanted = None
        self.has_ended = False
        self.session = Session(checked(language, text), stdin, self)
        self.state, self.inspector = self.session.state, self.session.inspector
        self.goals = self.session.goals

    def forward(self, goal=NOWHERE):
        self.stop = None
        self.session.forward(goal)
        return self.settle()

    def backward(self, goal=NOWHERE):
        self.session.backward(goal)
        return self.settle()

    def step(self, stride=Stride.STATEMENT):
        return self.forward(self.goals.into(stride))

    def back(self, stride=Stride.STATEMENT):
        return self.backward(self.goals.back(stride))

    def settle(self):
        while self.session.has_work:
            self.session.work()
        return self

    def break_at(self, site, **terms):
        """In the place of all others. A number is a line."""
        if isinstance(site, int):
            site = AtText(self.session.target.lines.starts[site - 1])
        problems = self.session.breakpoints.replace({next(_IDS): (site, Terms(**terms))})
        return next(iter(problems.values()), None)

    def to_line(self, line):
        self.break_at(line)
        self.forward()
        self.session.breakpoints.replace({})
        return self

    def watch_changes(self, text, **terms):
        cell = self.inspector.watch(text, self.inspector.depth).cell
        self.break_at(AtChange(Watchpoint.key(self.inspector, cell)), **terms)

    @property
    def line(self):
        return self.session.target.line_at(self.state.location) + 1

    @property
    def can_go_on(self):
        return not (self.state.has_ended or self.session.error)

    def value(self, text):
        return self.inspector.watch(text, self.inspector.depth).value

    def set(self, name, text):
        depth = self.inspector.depth
        return self.inspector.assign(self.inspector.watch(name, depth), text, depth).value

    def scopes(self):
        """Without the machine's."""
        return {
            name: {item.name: item.value for item in map(members.at, range(members.length))}
            for name, _, _, _, members, _ in self.inspector.scopes(self.inspector.depth)[:-1]
        }

    # The session's listener

    def output(self, text):
        self.written += text

    def log(self, message):
        self.logged.append(message)

    def report(self, diagnostic):
        self.reported.append(diagnostic.code)

    def asked(self, wanted):
        self.wanted = wanted

    def stopped(self, stop):
        self.stop = stop

    def ended(self, error):
        self.has_ended = True


def exactly(state):
    """As text, which tells 1 from 1.0 and 0.0 from -0.0."""
    frames = [(frame.routine.name, *frame[1:]) for frame in state.frames]
    memory = (state.stack, state.globals, frames, state.cells, state.reserved)
    return repr((state.location, state.steps, state.has_ended, *memory))
