"""Random programs from the generator of `mez test-compiler`, with nothing ruled out.

Unlike a student's, they may be nonstandard, overflow, divide by zero and depend on the order of
evaluation.
"""

from functools import cache

from hypothesis import strategies as st

from mez.languages import LANGUAGES
from mez.testing.compilers.campaign import offered
from mez.testing.programs.fitting import fitted
from mez.testing.programs.generation import random_program
from mez.testing.programs.kit import Kit
from mez.testing.programs.notation import notations
from mez.testing.programs.writing import lines_of, text_of
from tests.differential.support import randoms

TAUGHT = ["test", "void", "func"]

inputs = st.just([5, -3, 0] * 30) | st.lists(st.integers(-32768, 32767), max_size=8)


class Program:
    def __init__(self, language, random):
        notation, features = random.choice(ways(language))
        tree = random_program(Kit(notation), features, random, 3)
        self.tree = fitted(tree, notation)
        lines = lines_of(self.tree, notation)
        self.text = text_of(lines, notation)
        self.lines = {id(line.node): number for number, line in enumerate(lines, 1)}
        """Of each statement, by its identity."""


@cache
def ways(language):
    return [
        (notation, {each.name for each in offered(Kit(notation))} | set(notation.operators))
        for notation in notations(language)
    ]


def programs(name):
    return randoms.map(lambda random: Program(LANGUAGES[name], random))
