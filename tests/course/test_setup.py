"""From a handout as it was pasted to files that work."""

import html
import textwrap
import tomllib
from pathlib import Path

import pytest

from mez.course.reading import read
from mez.course.setup import NoGrammar, make_files, next_question
from tests.cli.support import mez
from tests.course.reference import Reference
from tests.course.support import bnf
from tests.course.terms import Term

BNF = bnf()
PROSE = """\
CS 101 Project 2: the parser
Invoke it as P2 [file], where the extension .sp30 is implicit. It writes file.asm.
As in class, a rule such as
<S> -> a <S> | b
gives one function. Comments start with @ and end at the line's end.

BNF
{}
Semantics
The operator % multiplies. <loop> runs while its condition holds.
You may rewrite <expr> -> <N> <X> with
<X> -> + <expr> | empty
"""
PASTINGS = {
    "prose around it": PROSE.format,
    "double spaced": lambda text: text.replace("\n", "\r\n\r\n"),
    "one line": lambda text: "Use this: " + " ".join(text.split()) + " and hand in the code.",
    "wrapped": lambda text: "\n".join(wrapped(line, 24) for line in text.splitlines()),
    "reflowed": lambda text: wrapped(" ".join(text.split()), 50),
    "table cells": lambda text: text.replace(" -> ", "\n\uf0e0\n"),
    "typeset": lambda text: text.replace("->", "–>").replace(" - ", "\xa0−\u200b\xa0"),
    "numbered": lambda text: "".join(f"{n}.\t{x}\n" for n, x in enumerate(text.splitlines())),
    "in a comment": lambda text: "/*\n" + textwrap.indent(text, " * ") + " */",
    "html": lambda text: "<h2>BNF</h2><p>" + html.escape(text).replace("\n", "<br/>") + "</p>",
    "markdown": lambda text: "## BNF\n```\n" + text.replace("<", "\\<") + "```\nGood luck",
    "page break": lambda text: text.replace(" | <if>", "\n\nPage 1 of 2\n\fCS 101\n| <if>"),
    "remarks": lambda text: text.replace("<R>\n", "<R>  // as in C\n").replace(
        " | >", " | >  both are one token"
    ),
    "notes": lambda text: text.replace(
        "| >\n", "| >   and ?x or ?y are not here\n(Use no other tokens, please)"
    ).replace("| Integer", "| Integer Note: 0 too"),
    "twice": lambda text: f"{text}\nHere it is again, for the next project.\n{text}",
    "other words": lambda text: text.replace("Identifier", "<id>").replace("Integer", "NUM_TK"),
    "program last": lambda text: "\n".join(reversed(text.splitlines())),
}


def wrapped(text, width):
    return textwrap.fill(text, width, break_on_hyphens=False)


def rules_of(grammar):
    return sorted(" ".join(line.split()) for line in grammar.replace("\n ", " ").splitlines())


def grammar_from(handout):
    return tomllib.loads(make_files(handout, {})[0].text)["grammar"]


@pytest.mark.parametrize("pasting", PASTINGS)
def test_the_grammar_is_found_whole(pasting):
    grammar = grammar_from(PASTINGS[pasting](BNF))
    assert grammar.startswith("<program>")
    assert rules_of(grammar) == rules_of(BNF)


def test_three_keywords_in_a_row_are_no_remark():
    grammar = bnf(
        loop="as long as [ <expr> <RO> <expr> ] <stat>", program="<vars> go on to <block>"
    )
    assert rules_of(grammar_from(grammar)) == rules_of(grammar)


def test_quotes_and_notes_are_put_right():
    grammar = grammar_from(bnf(RO="“|” | << (two\ntokens) | >> (one token)", in_="ﬁnd ID"))
    assert '-> "|" | < < (two tokens) | >> (one token)\n' in grammar
    assert "-> find ID\n" in grammar


@pytest.mark.parametrize("seed", range(20))
def test_any_term_gets_its_own_grammar_and_a_program_in_it(seed):
    term = Term(seed)
    settings = tomllib.loads(term.toml)
    entries = {f"{t}:{key}": v for t in ("meanings", "roles") for key, v in settings[t].items()}
    file, program = make_files(PROSE.format(settings["grammar"]), entries)
    made, original = read(file.text).definition, read(term.toml).definition
    assert made[: made._fields.index("comments")] == original[: made._fields.index("comments")]
    assert term.names or Reference(term).accepts(program.text)


def test_the_questions():
    handout, answers, asked = PROSE.format(bnf(N="<R> % <N> | <R>", RO="< | ~")), {}, []
    for reply in ["", "<", "@", "lien", "Line", "times", "multiply", ""]:
        question = next_question(handout, answers)
        asked.append((question.id, question.default or question.hint[:14], bool(question.problem)))
        answers[question.id] = reply
    assert asked == [
        ("extension", ".sp30", False),
        ("comment", "Comments start", False),
        ("comment", "Comments start", True),
        ("comment-end", "line", False),
        ("comment-end", "line", True),
        ("meanings:%", "The operator %", False),
        ("meanings:%", "The operator %", True),
        ("meanings:~", "", False),
    ]
    assert next_question(handout, answers) is None
    file, program = make_files(handout, answers)
    settings = tomllib.loads(file.text)
    assert (program.name, settings["comments"]) == ("first.sp30", [["@", "line"]])
    assert settings["meanings"] == {"%": "multiply", "~": "?"}
    assert file.text.count("FILL IN") == 1


@pytest.mark.parametrize(
    "handout", ["", "Write a parser.", "x" * 100_001, "<a> -> b\n" * 401], ids=len
)
def test_what_is_no_handout_is_refused(handout):
    with pytest.raises(NoGrammar):
        make_files(handout, {})


def test_the_command_leaves_marked_lines(write):
    result = mez("init", write("handout.txt", bnf(RO="< | = =").encode("utf-16")))
    assert (result.status, result.stderr) == (0, "")
    assert result.stdout.startswith("wrote mez.toml\nwrote first.prog\nNext, see to")
    assert '"= =" is still to be filled in' in mez("check", "mez.toml").stdout


def test_the_command_never_overwrites(write):
    write("first.prog", "mine")
    assert "left as it is" in mez("init", stdin=BNF).stderr
    before = Path("mez.toml").read_text("utf-8")
    assert mez("init", stdin=bnf(RO="<")).status == 2
    assert (Path("mez.toml").read_text("utf-8"), Path("first.prog").read_text()) == (before, "mine")


def test_a_grammar_with_an_error_is_written_to_be_mended():
    result = mez("init", stdin=bnf(expr="<expr> + <expr> | <N>"))
    assert result.status == 1
    assert "--> mez.toml:" in result.stderr
    assert [path.name for path in Path().iterdir()] == ["mez.toml"]


@pytest.mark.parametrize("content", [b"%PDF-1.7\n1 0 obj", b"{\\rtf1", b"\0\1\2\3" * 9])
def test_the_command_asks_for_the_text_of_a_document(write, content):
    result = mez("init", write("handout", content))
    assert (result.status, "copy its text" in result.stderr) == (2, True)
    assert not Path("mez.toml").exists()


def test_a_role_is_asked_with_its_rule_and_enter_takes_the_only_one_that_fits():
    handout, answers = BNF.replace("<out>", "<W>"), {"extension": "", "comment": "none"}
    question = next_question(handout, answers)
    assert (question.id, question.default) == ("roles:W", "write")
    assert question.hint.startswith("<W> -> ")
    assert '"W" = "?"' in make_files(handout, answers)[0].text
    assert '"W" = "write"' in make_files(handout, {**answers, question.id: ""})[0].text
