"""A wrong `mez.toml` gets one error, at the text that has to change."""

import pytest

from mez.course.reading import read
from mez.text.span import apply_edits
from tests.course.support import toml

IF = "if [ <expr> <RO> <expr> ]"
STATS = "<in> ; | <out> ; | <assign> ; | <if> | <loop> | <block>"
MANY_WAYS = {f"a{n}": f"<a{n + 1}> <a{n + 1}> | x <a{n + 1}> y" for n in range(30)}
MANY_LEVELS = {f"a{n}": f"{chr(97 + n)} <a{n}> | <a{n + 1}>" for n in range(13)}

CASES = {
    "invalid-setting": [
        ("title = CS 4280", "title = CS 4280", "not TOML"),
        ("a = " + "[" * 20_000, "a = " + "[" * 20_000, "not TOML"),
        ("title =\xa0'CS'", "title =\xa0'CS'", "column 8 only looks like a space"),
        ("```toml\ntitle = 'CS'", "```toml", "copied along"),
        ("", "", "no grammar"),
        (toml("extension = ['.x']"), "extension", 'did you mean "extensions"'),
        (toml("extensions = ['x']"), "['x']", "not an extension"),
        (toml("comments = ['#', 'line']"), "['#', 'line']", "pair"),
        (toml("names = '[a-z]+'"), "'[a-z]+'", 'cannot hold "+"'),
        (toml("names = '[a-z]*'"), "'[a-z]*'", "empty"),
        (toml("names = '[a-z0-9][a-z]*'"), "'[a-z0-9][a-z]*'", "digit"),
        (toml("names = 'a[a-z]*[a-z]*b'"), "'a[a-z]*[a-z]*b'", "only the last"),
        (toml("names = '[A-z]'"), "'[A-z]'", "range"),
        (toml("int_bits = '16'"), "'16'", "16 or 32"),
        (toml("machine = 'x86'"), "'x86'", '"acc", "stack" or "frame"'),
        (toml(below="[meanings]\ntitle = 'A'"), "title", "move it above"),
        (toml(below="[meanings]\nscope = 'global'"), "scope", "move it above"),
    ],
    "invalid-grammar": [
        (toml().replace("<program>", "The BNF\n<program>"), "The BNF", "must start"),
        (toml(RO=None, R0="< | >"), "<RO>", "no rule <RO>"),
        (toml().replace("<N> ->", "<N> =>"), "<N>", "no arrow"),
        (toml(R="( <expr> ) | <identifier> | Integer"), "<identifier>", "without angle"),
        (toml(RO="< || >"), "|", '"empty"'),
        (toml(N="– <N> | <R>"), "–", "dash"),
        (toml(vars="empty | var Identifier : 0"), "0", '"Integer"'),
        (toml(stats="<stat> <stats>"), "<stats>", "never comes to an end"),
        (toml(stats="<stat> <more>", more="| <stat> <more>"), "<more>", "never comes to an end"),
        (toml(R="( <expr> ) | Identifier | number"), "<R>", "Integer"),
    ],
    "ambiguous-grammar": [
        (toml(expr="<expr> + <expr> | <N>"), "<expr> + <expr>", "left or to the right"),
        (toml(expr="<expr> + <N> | <N> - <expr> | <N>"), "<expr>", "the same way"),
        (toml(N="<N> * <R> | - <N> | <R>"), "- <N>", "negate a, or the whole"),
        (toml(N="<R> + <N> | <R>"), "<N> + <expr>", "two places"),
        (toml(N="- <N> | <R> | <expr>"), "<N>", "two ways"),
        (toml(RO="< | < -", below='[meanings]\n"< -" = "less"'), "< -", "start of a value"),
        (toml(loop=f"{IF} <stat>"), "<loop>", "told apart"),
        (toml(out="print <expr> +"), "print <expr> +", "follow the value"),
        (toml(if_=f"{IF} <stat> | {IF} <stat> scan <stat>"), "<if>", "start an else"),
        (toml(vars="empty | var <list>", list="ID | ID <list>"), "<vars>", "go on with"),
        (toml("comments = [['-', 'line']]"), "[['-', 'line']]", "start a comment"),
        (toml("names = '[a-z][a-z-]*'"), "'[a-z][a-z-]*'", "is a mark"),
    ],
    "unsupported-grammar": [
        (toml(stat=f"{STATS} | <call>", call="go ID ( <expr> , <expr> )"), "<call>", "kinds are"),
        (toml(stat=f"{STATS} | say <expr> ;"), "say <expr> ;", "give each statement a rule"),
        (toml(in_="scan <expr>"), "<in>", 'in = "write"'),
        (toml(R="( <expr> ) | ID [ <expr> ] | ID | Integer"), "ID [ <expr> ]", "kind of value"),
        (toml(vars="empty | Integer Identifier <vars>"), "<vars>", "in quotes"),
        (toml(RO="< | = = = ="), "= = = =", "more than 3"),
        (toml(program="<vars> <block> <block>"), "<program>", "shape"),
        (toml(if_=f"{IF} <stat> <stat>"), "<if>", "before its second"),
        (toml(block="begin <vars> then <stats> end"), "<block>", "shape of a block"),
        (toml(block="<vars> <stats>"), "<block>", "shape"),
        (toml(stats="<stat> | <stat> <stat>"), "<block>", "more than one shape"),
        (toml(in_="scan <a0>", a30="z", **MANY_WAYS), "<in>", "too many ways"),
    ],
    "missing-meaning": [
        (toml(RO="< | = ="), "= =", '"= =" = "less"'),
        (toml(RO="< | =!"), "=!", "needs a meaning"),
        (toml(RO="= | ==", below='[meanings]\n"=" = "equal"'), "==", "needs a meaning"),
        (toml(RO="= | = =", below='[meanings]\n"= =" = "equal"'), "=", "needs a meaning"),
        (toml(N="<R> % <N> | <R>"), "<R> % <N>", '"remainder"'),
        (toml(N="{ <N> } | <R>"), "{ <N> }", '"negate"'),
        (toml(below='[meanings]\n"<" = "add"'), '"add"', "cannot have"),
        (toml(RO="~", below='[meanings]\n"~" = "?"'), '"?"', "still to be filled in"),
        (toml().replace("<loop>", "<spin>"), "<spin>", '"spin" = "if" or "while"'),
        (toml().replace("<vars>", "<data>"), "<data>", '"declarations"'),
        (toml().replace("<block>", "<body>"), "<body>", '"block"'),
        (toml(below='[roles]\nloop = "for"'), '"for"', "no role"),
    ],
    "unused-entry": [
        (toml(goto="jump Identifier"), "<goto>", "no program can use"),
        (toml(below='[meanings]\n"<<" = "less"'), '"<<"', "same spaces"),
        (toml(in_="scan Identifier <semi>"), "<semi>", "spell it out"),
    ],
    "language-too-large": [
        (toml("# " + "x" * 32_000), "", "32,000 characters"),
        ("a" + ".a" * 101 + " = 1", "a" + ".a" * 101 + " = 1", "100 full stops"),
        (toml(**{f"r{n}": "x" for n in range(90)}), "<r86>", "100 rules"),
        (toml(RO="< | " * 1000 + ">"), "<RO>", "2,000 words"),
        (toml(N="<a0>", a13="<R>", **MANY_LEVELS), "<a11>", "12 levels"),
    ],
}


@pytest.mark.parametrize("newline", ["\n", "\r\n"], ids=["lf", "crlf"])
@pytest.mark.parametrize(
    ("code", "text", "place", "words"),
    [pytest.param(code, *case, id=case[2]) for code, cases in CASES.items() for case in cases],
)
def test_one_diagnostic(code, text, place, words, newline):
    text = text.replace("\n", newline)
    reading = read(text)
    assert [(each.code, each.span.of(text)) for each in reading.diagnostics] == [(code, place)]
    assert words in f"{reading.diagnostics[0].message} {reading.diagnostics[0].help}"
    assert (reading.definition is None) == (code != "unused-entry")


def test_every_missing_meaning_is_reported_at_once():
    text = toml(RO="~ | = =", N="<R> % <N> | <R>").replace("<in>", "<get>")
    assert [gap.key for gap in read(text).gaps] == ["get", "%", "~", "= ="]


@pytest.mark.parametrize("below", ["", "[meanings]", '[meanings] # a\n"~" = "?"', "[roles]"])
def test_a_fix_writes_the_entry(below):
    text = toml(below=below, RO="~")
    fix = read(text).diagnostics[0].fixes[-1]
    assert read(apply_edits(text, fix.edits)).definition.comparisons[0].meaning == "same-parity"


def test_a_grammar_with_escapes_has_its_errors_on_its_own_lines():
    text = toml(in_='scan \\"|\\" ID', N="<R> % <N> | <R>").replace("'''", '"""')
    assert [each.span.of(text) for each in read(text).diagnostics] == ["<R> % <N>"]
