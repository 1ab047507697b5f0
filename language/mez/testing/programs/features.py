"""What a compiler is tried on, in order. A feature's name is also its trait, if it has one."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from mez.course.definition import Meaning
from mez.testing.programs import combinations, probes
from mez.testing.programs.kit import Kit, Lacking
from mez.testing.programs.probes import Programs
from mez.testing.programs.specimen import MISTAKE, Draft, Specimen
from mez.testing.programs.tree import (
    ARITHMETIC,
    COMPARISONS,
    LOOPS,
    Kind,
    Node,
    binary,
    block,
    make,
)
from mez.testing.programs.writing import Layout


class Sort(Enum):
    BASIC = auto()
    """If it fails, that is a finding, and no other program uses it."""
    OPTIONAL = auto()
    """As BASIC, but a compiler may refuse it: not every course's grammar has it."""
    NICETY = auto()
    """As BASIC, but no failure is a finding: the course's document does not ask for it."""
    RULE = auto()
    """A COMBINATION, all of whose failures are taken for one bug."""
    COMBINATION = auto()
    MISTAKE = auto()


class Feature(NamedTuple):
    name: str
    programs: Callable[[Kit], Programs]
    sort: Sort = Sort.BASIC
    kits: Callable[[Kit], list[Kit]] = lambda kit: [kit]
    """It works if it does with any of these, which is then kept."""
    spoils: tuple[str, ...] = ()
    """Other traits that cannot be trusted once it fails."""

    @property
    def stands_alone(self) -> bool:
        return self.sort in (Sort.BASIC, Sort.OPTIONAL, Sort.NICETY)

    def specimens(self, kit: Kit) -> Iterator[Specimen]:
        tags = (MISTAKE, self.name) if self.sort is Sort.MISTAKE else ()
        with suppress(Lacking):
            for program in self.programs(kit):
                draft = Draft(program, tags=tags) if isinstance(program, Node) else program
                specimen = Specimen.of(draft, kit.notation)
                if specimen and (specimen.traits[self.name] or self.sort is Sort.COMBINATION):
                    yield specimen


def features(kit: Kit) -> list[Feature]:
    notation = kit.notation
    calls = Sort.BASIC if notation.has_results else Sort.OPTIONAL
    writing = partial(partial, probes.writing)
    long_names = tuple(name.ljust(12, name[-1]) for name in notation.odd_names[:1])
    sum_alone = make(Kind.EVALUATE, binary(1, Meaning.ADD, 2))
    return [
        Feature("write", writing((1, 0, 23))),
        Feature("long-numbers", writing((100, 4096, 32767))),
        Feature("large-numbers", writing((100_000, 2**31 - 1))),
        *(Feature(each, partial(probes.arithmetic, each)) for each in ARITHMETIC),
        *(Feature(each, partial(probes.wrapping, each)) for each in (Kind.NEGATE, Kind.GROUP)),
        Feature("variables", probes.variables),
        Feature("assignment", probes.assignment),
        Feature("starting-values", probes.starting_values),
        Feature("read", probes.reading),
        Feature("local-variables", probes.local_variables),
        Feature("declaration-lists", probes.declaration_lists),
        Feature("late-declarations", probes.late_declarations),
        Feature("if", probes.branch, kits=_with_each_comparison),
        *(Feature(each, partial(probes.comparison, each)) for each in COMPARISONS),
        Feature("else", probes.otherwise),
        Feature("blocks", probes.blocks),
        Feature("bare-blocks", probes.blocks),
        Feature("inner-variables", probes.inner_variables),
        *(Feature(k, partial(probes.loop, k), kits=partial(_with_each_form, k)) for k in LOOPS),
        Feature("labels", probes.labels),
        Feature("goto", probes.goto),
        Feature("empty-statements", partial(probes.idle, Node(Kind.EMPTY))),
        Feature("expression-statements", partial(probes.idle, sum_alone)),
        Feature("plain-conditions", probes.plain_conditions),
        Feature("comparison-values", probes.comparison_values),
        Feature("assignment-values", probes.assignment_values),
        Feature("floats", probes.floats),
        Feature("text", writing((Node(Kind.TEXT, "one"), Node(Kind.TEXT, "a; b: ")))),
        Feature("write-lists", _write_lists),
        Feature("functions", probes.functions, calls),
        Feature("parameters", probes.parameters),
        Feature("recursion", probes.recursion, calls),
        Feature("later-functions", probes.later_functions, calls),
        Feature("shadowing", probes.shadowing),
        Feature("loop-variables", probes.loop_variables),
        Feature("odd-names", partial(probes.naming, notation.odd_names)),
        Feature("empty-blocks", partial(probes.idle, block()), Sort.OPTIONAL),
        Feature("nested-comparisons", probes.nested_comparisons, Sort.OPTIONAL),
        Feature("computed-starts", probes.computed_starts, Sort.OPTIONAL),
        Feature("unset-variables", probes.unset_variables, Sort.NICETY),
        Feature("accented-text", writing((Node(Kind.TEXT, "ñ"),)), Sort.NICETY),
        Feature("long-names", partial(probes.naming, long_names), Sort.NICETY),
        Feature("machine-names", partial(probes.naming, notation.machine_names), Sort.NICETY),
        *(Feature(each, partial(probes.layout, each), Sort.NICETY) for each in Layout),
        Feature("operands", combinations.operands, Sort.COMBINATION),
        Feature("grouping", combinations.chains, Sort.RULE),
        Feature("precedence", combinations.chains, Sort.RULE),
        Feature("bracketed-operands", combinations.chains, Sort.RULE),
        Feature("negative-numbers", combinations.negative_numbers, Sort.COMBINATION),
        Feature("conversions", combinations.conversions, Sort.COMBINATION),
        Feature("bare-bodies", combinations.bodies, Sort.COMBINATION),
        Feature("sequences", combinations.sequences, Sort.COMBINATION),
        Feature("nesting", combinations.nesting, Sort.COMBINATION),
        Feature("scopes", combinations.scopes, Sort.COMBINATION),
        Feature("long-programs", combinations.long_programs, Sort.COMBINATION),
        Feature("undeclared-names", combinations.undeclared_names, Sort.MISTAKE),
        Feature("double-declarations", combinations.double_declarations, Sort.MISTAKE),
        # A name that outlives its block gets in the way of any other of that name.
        Feature(
            "names-out-of-scope",
            combinations.names_out_of_scope,
            Sort.MISTAKE,
            spoils=("shadowing",),
        ),
        Feature("wrong-arguments", combinations.wrong_arguments, Sort.MISTAKE),
    ]


ABOUT_SCOPE = ("shadowing", "loop-variables", "names-out-of-scope")
"""A compiler with one scope for all variables may treat these as it likes."""


def _write_lists(kit: Kit) -> Programs:
    yield kit.program({}, make(Kind.WRITE, 1, 2), make(Kind.WRITE), make(Kind.WRITE, 3))


def _with_each_comparison(kit: Kit) -> list[Kit]:
    return [kit._replace(favourite=each) for each in kit.comparisons]


def _with_each_form(kind: Kind, kit: Kit) -> list[Kit]:
    """Two editions of one handout may write a loop differently."""
    forms = kit.notation.forms
    return [
        kit._replace(notation=kit.notation._replace(forms={**forms, kind: (form,)}))
        for form in forms.get(kind, ())
    ]
