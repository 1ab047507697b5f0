"""What only course languages have: labels, one global scope, and any precedence."""

from random import Random

import pytest

from mez import toolchain
from mez.debugger.session import Session
from mez.machines.printing import print_listing
from mez.text.span import Edit, Span, apply_edits
from mez.vm.console import Console
from mez.vm.input import text_reader
from tests.debugger.support import Run
from tests.semantics.support import codes, course
from tests.syntax.support import assert_as_from_scratch, open_document

JUMPS = """var n : 0
begin
  var a : 7
  label n ;
  begin
    var b : 1
    n = n + b ;
    begin
      var c : 5
      if [ n < 3 ] goto n ;
      if [ n @ c ] goto out ; else print 0 ;
    end
    print 0 ;
  end
  label out ;
  repeat n = n - 2 ; until [ n ? - 1 ]
  print n + a ;
end
"""
GLOBALS = """var n : 0
begin
  if [ n > 0 ] begin var skipped : 4 print 0 ; end
  while [ n < 2 ] begin var fresh : 5 fresh = fresh + 1 ; n = n + 1 ; end
  print skipped ; print fresh ;
end
"""
each_machine = pytest.mark.parametrize("machine", ["acc", "stack", "frame"])


def printed(document, engine):
    output = []
    assert document.errors() == []
    console = Console(text_reader(""), output.append)
    assert toolchain.run(document, console, toolchain.Options(engine)) == (None, None)
    return "".join(output).split()


@each_machine
@pytest.mark.parametrize(
    ("text", "scope", "expected"),
    [(JUMPS, "local", "6"), (JUMPS, "global", "6"), (GLOBALS, "global", "4 6")],
)
def test_runs_on_both_engines_and_from_its_listing(machine, text, scope, expected):
    document = course(text, f'machine = "{machine}"\nscope = "{scope}"')
    listing = open_document(print_listing(toolchain.build(document)).text, machine)
    assert listing.diagnostics() == []
    for each, engine in (document, "step"), (document, "native"), (listing, "step"):
        assert printed(each, engine) == expected.split()


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("goto nowhere ;", ["undefined-label"]),
        ("if [ 1 < 2 ] goto x ; goto x ;", ["undefined-label"]),
        ("begin label a ; end goto a ;", ["undefined-label"]),
        ("label a ; label a ;", ["double-declaration"]),
        ("label a ; if [ 1 < 2 ] label a ;", ["double-declaration"]),
        ("label a ; begin label a ; end", []),
        ("label a ; print a ;", ["undeclared-variable"]),
        ("goto a ; print 1 ; label a ; print 2 ;", ["unreachable-code"]),
        ("begin goto a ; label a ; end print 1 ;", []),
        ("goto a ; if [ 1 < 2 ] label a ;", []),
    ],
)
def test_labels(statements, expected):
    assert codes(course(f"begin {statements} end")) == expected


@pytest.mark.parametrize("others", ["", "label b ; label c ; label d ;"])
def test_dead_code_ends_at_the_next_label_that_a_jump_can_reach(others):
    dead = "print 1 ; begin label a ; end"
    document = course(f"begin {others} goto a ; {dead} if [ 1 < 2 ] label a ; end")
    assert [each.span.of(document.text) for each in document.diagnostics()] == [dead]


def test_a_misspelt_label_is_offered_no_variable():
    text = "var agin : 1 begin label again ; print agin ; goto agian ; end"
    [error] = course(text).errors()
    assert [apply_edits(text, fix.edits) for fix in error.fixes] == [text.replace("agian", "again")]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("var a : 1 begin var a : 2 print a ; end", "double-declaration"),
        (
            "begin begin var a : 1 print a ; end begin var a : 1 print a ; end end",
            "double-declaration",
        ),
        ("begin print a ; begin var a : 1 print a ; end end", "undeclared-variable"),
    ],
)
def test_one_global_scope(text, code):
    assert codes(course(text, 'scope = "global"')) == [code]


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        (
            {"vars": "empty | var Identifier : Integer"},
            "var a : 1 var b : 1 begin print a + b ; end",
        ),
        ({"vars": "var Identifier : Integer"}, "var a : 1 begin print a ; end"),
        ({"block": "begin <stats> end"}, "begin var a : 1 print a ; end"),
    ],
)
def test_declarations_stand_only_where_the_grammar_has_them(rules, text):
    assert codes(course(text, **rules)) == ["unsupported-construct"]


@pytest.mark.parametrize(
    ("rules", "written", "means", "as_in_c"),
    [
        (
            {"expr": "<A> * <expr> | <A>", "A": "<N> + <A> | <N>"},
            "1 + 2 * 3",
            "(1 + 2) * 3",
            "1 + (2 * 3)",
        ),
        ({"expr": "<expr> * <N> | <expr> + <N> | <N>"}, "1 + 2 * 3", "(1 + 2) * 3", "1 + (2 * 3)"),
        ({"expr": "<N> * <expr> | <N> + <expr> | <N>"}, "1 * 2 + 3", "1 * (2 + 3)", "(1 * 2) + 3"),
        (
            {"expr": "<expr> - <A> | <A>", "A": "<A> + <N> | <N>"},
            "1 - 2 + 3",
            "1 - (2 + 3)",
            "(1 - 2) + 3",
        ),
    ],
)
def test_surprising_grouping(rules, written, means, as_in_c):
    text = f"begin print {written} ; end"
    [hint] = course(text, **rules).diagnostics()
    mended = [apply_edits(text, fix.edits) for fix in hint.fixes]
    assert mended == [text.replace(written, each) for each in (means, as_in_c)]
    assert [codes(course(each, **rules)) for each in mended] == [[], []]


@pytest.mark.parametrize("scope", ["local", "global"])
def test_after_any_edits_all_is_as_from_scratch(scope):
    random = Random(1)
    pieces = ["label n ; ", "label out ; ", "goto out ; ", "begin ", "end ", "var b : 1 ", "", ""]
    for _ in range(12):
        document = course(JUMPS, f'scope = "{scope}"')
        for _ in range(12):
            lines = document.lines
            start, end = lines.span(random.randrange(len(lines)))
            document.edit(Edit(Span(start, random.choice([start, end])), random.choice(pieces)))
            assert_as_from_scratch(document)


def started(document):
    run = Run("test", "{ write 1; }")
    run.session = Session(document, "", run)
    run.state, run.inspector, run.goals = (
        run.session.state,
        run.session.inspector,
        run.session.goals,
    )
    return run


@each_machine
def test_the_debugger_follows_jumps(machine):
    run = started(course(JUMPS, f'machine = "{machine}"')).to_line(10)
    assert [run.value(name) for name in ("a", "b", "c", "n")] == ["7", "1", "5", "1"]
    assert run.step().line == 10
    assert run.step().line == 6
    assert run.to_line(16).value("n + a") == "10"
    assert "b" not in run.scopes()["Locals"]
    run.break_at(17, condition="n @ 1")
    assert run.forward().line == 17


def test_the_debugger_shows_each_call_of_a_procedure():
    text = (
        "function f() {\nint n;\nread n;\nif (n) call f();\nwrite n % 2;\n}\nmain() {\ncall f();\n}"
    )
    run = Run("test", text, "3 0").to_line(5)
    calls = [run.inspector.call(depth).function for depth in range(run.inspector.depth + 1)]
    assert (calls, run.scopes()) == (["main", "f", "f"], {"Locals": {"n": "0"}})
    assert run.forward(run.goals.out()).value("n % 2") == "1"
