"""Each case is a program with a slip, and its twin without: `«wrong¦right»`."""

import os
import re
from random import Random

import pytest

from mez.semantics.slips.passages import LONGEST_PASSAGE
from mez.text.span import Edit, Span, apply_edits
from tests.programs.support import CORRECT_EXAMPLES
from tests.semantics.support import course
from tests.syntax.support import open_document, random_edit

A = "Num a[5] = {3, 1, 4, 1, 5}; "
N = "Num n; scan(Num, n); "
COUNT = "for (Num i = 0; i < 5; i = i + 1) "

# The first fix of these gives the twin.
FIXED = [
    ("no-effect", N + "for (Num i = 1; i <= n; «¦i = »i + 1) { print(i); }"),
    ("no-effect", '«"done"¦print("done")»;'),
    ("no-effect", "test: int n; read n; «¦write »n;"),
    ("unused-comparison", A + "a[0] «==¦=» 2; print(a[0]);"),
    ("reversed-operator", N + "n «=-¦= n -» 2 * n; print(n);"),
    ("assignment-in-condition", "test: int a; read a; while (a «=!¦!=» 3) read a;"),
    ("chained-comparison", N + "if (1 < n + 1«¦ && n + 1» <= 5) { print(1); }"),
    ("constant-condition", N + "if (n == 1 || «¦n == »2 || «¦n == »-3) { print(1); }"),
    ("constant-condition", N + "if (n < 0 «&&¦||» n > 9) { print(1); }"),
    (
        "constant-condition",
        'Str s; scan(Str, s); for (; s != "y" «||¦&&» s != "n";) { scan(Str, s); }',
    ),
    ("endless-loop", COUNT + "{ for (Num j = 0; j < 3; «i = i¦j = j» + 1) { print(i, j); } }"),
    ("endless-loop", COUNT + "{ for (Num j = 0; «i¦j» < 3; j = j + 1) { print(i, j); } }"),
    ("endless-loop", N + "for (Num i = n; i > 0; i = i «+¦-» 1) { print(i); }"),
    ("endless-loop", N + "for (Num i = 1; i «>=¦<=» n; i = i + 1) { print(i); }"),
    ("endless-loop", "for (Num i = 1; i «!=¦<» 10; i = i + 2) { print(i); }"),
    ("endless-loop", "for (Num x = 0; x «!=¦<» 1; x = x + 0.1) { print(x); }"),
    ("endless-loop", "test: int i = 0; do i = i «-¦+» 1; while (i < 5); write i;"),
    ("endless-loop", "course: var i : 0 begin repeat i = i «-¦+» 1 ; until [ i > 5 ] end"),
    ("endless-loop", N + "for (; n > 0; n = n «/¦//» 10) { print(n % 10); }"),
    ("endless-loop", "test: int n; read n; while (n «>=¦>» 0) n = n / 10;"),
    ("idle-loop", A + COUNT + "{ print(a[«0¦i»]); }"),
    ("idle-loop", "for (Num i = 10; i «<¦>» 0; i = i - 1) { print(i); }"),
    ("idle-loop", N + "for (Num i = 1; i «==¦<=» n; i = i + 1) { print(i); }"),
    ("no-such-element", A + "for (Num i = 0; i «<=¦<» 5; i = i + 1) { print(a[i]); }"),
    (
        "no-such-element",
        A + "Num n = 5, i = 0; for (; i «<=¦<» n;) { scan(Num, a[i]); i = i + 1; } print(a[0]);",
    ),
    ("no-such-element", A + "for (Num i = 4; i «>=¦>» 0; i = i - 1) { a[i] = a[i - 1]; }"),
    ("lost-value", A + "Num s = 0; " + COUNT + "{ s = «¦s + »a[i]; } print(s);"),
    ("lost-value", N + 'Num s; s = n * 2; print(«"s"¦s»);'),
    ("lost-fraction", "func: int a; float h; read a; h := a / «2¦2.0»; print h;"),
    ("lost-fraction", "func: int a, b; read a; read b; print a «¦* 1.0 »/ b * 100.0;"),
    ("missing-parentheses", N + "Num m = 2, k = 3; print(«¦(»n + m + k«¦)» / 3);"),
    ("missing-parentheses", N + 'Num m = 2; print("sum " + «¦(»n + m«¦)»);'),
    ("nested-comment", "test: int a = 1; /* one«¦ */»\na = 2; /* two */ write a;"),
    (
        "missing-braces",
        "test: int a; read a;\nif (a > 0)«¦ {»\n  if (a > 9) write 2;«¦\n}»\nelse write 0;",
    ),
    (
        "endless-recursion",
        "whole: int f(int n) { if (n < 2) { print 1; } else { print f(n«¦ - 1»); } return 1; }"
        " int main() { return f(3); }",
    ),
    (
        "endless-recursion",
        "whole: int f(int n) { if (n == 0) return 1; return n * f(n «+¦-» 1); }"
        " int main() { return f(3); }",
    ),
    (
        "swapped-arguments",
        "whole: int f(int top, int low) { return top - low; }"
        " int main() { int top := 3, low := 1; return f(«low, top¦top, low»); }",
    ),
]
UNFIXED = [
    ("no-effect", "test: int i; read i; i = i + «0¦1»; write i;"),
    ("disturbed-counter", N + "Num j = 0; for (; j < 5;) { print(j, n); j = «n¦j» + 1; }"),
    (
        "lost-value",
        "Num s = 0; «print(s / 5); ¦»" + COUNT + "{ s = s + i; } «¦print(s / 5);»",
    ),
    (
        "unset-variable",
        "whole: int f(int n) { int r := «0¦1»; if (n > 1) r := n * f(n - 1); return r; }"
        " int main() { return f(3); }",
    ),
    ("endless-loop", "test: int n; read n; while (n > 0) n = n «%¦/» 10;"),
    ("endless-loop", "test: int n; read n; while (n > 0) n = n «*¦/» 10;"),
    ("endless-loop", N + "for (Num i = «0¦1»; i < n; i = i * 2) { print(i); }"),
    ("lost-value", "test: int i = 1; «if¦while» (i < 5) { write i; i = i + 1; }"),
    ("lost-value", "test: int a; int b; read a; b = a * a; write «a¦b»;"),
    ("constant-condition", "test: int a; read a; if (a > 5) { if (a < «3¦8») write a; }"),
    (
        "constant-condition",
        "func: int a; read a; if (a > «5¦9») print 1; else { if (a > 7) print 2; }",
    ),
    ("no-effect", N + "Num m = 1; «n¦m» = n; print(m, n);"),
    ("no-effect", A + "«¦Num t = a[0]; »a[0] = a[1]; a[1] = «a[0]¦t»; print(a[1]);"),
    ("no-effect", N + "Num m = 2, t; t = n; «m = n; n = t¦n = m; m = t»; print(n, m);"),
    ("no-effect", N + "if (n > 0) { print(n); } else { print(«¦-»n); }"),
    ("no-effect", "whole: int f(int n) { return 2 * n; } int main() { «¦print »f(3); return 0; }"),
    ("constant-condition", N + "if (n % 2 == «2¦1») { print(1); }"),
    ("constant-condition", N + "Num m = 1; if (n > «n¦m») { print(m); }"),
    ("constant-condition", N + "if (n >= «60¦90») { print(1); } else if (n >= 80) { print(2); }"),
    ("constant-condition", N + "if (n == 1) { print(1); } else if (n == «1¦2») { print(2); }"),
    ("constant-condition", "for («unsigned ¦»Num i = 3; i >= 0; i = i - 1) { print(i); }"),
    ("constant-condition", "Num x = 0.1 + «0.2¦0.5»; if (x == 0.3) { print(1); }"),
    (
        "endless-loop",
        "void: var n : 0 void scan n ; iter [ n > 0 ] void print n ; «¦scan n ; »return ; return",
    ),
    (
        "endless-loop",
        "void: var n : 3 void iter [ n > 0 ] void «var n : 3 ¦»print n ; n = n - 1 ;"
        " return ; return",
    ),
    (
        "endless-loop",
        N + "Num i = 2; for (; i < n;) { if (n % i == 0) { break; } «¦i = i + 1; »} print(i);",
    ),
    (
        "endless-loop",
        "test: int i = 0; while (i < 9) { if (i < 5) { write i; «i = i + 1; }¦} i = i + 1;» }",
    ),
    (
        "endless-loop",
        "course: var n : 3 begin label a ; print n ; «¦n = n - 1 ; »if [ n > 0 ] goto a ; end",
    ),
    ("idle-loop", A + COUNT + "{ if (a[i] == 4) { print(i); «} break;¦break; }» }"),
    ("idle-loop", "for (Num i = «9¦1»; i < 5; i = i + 1) { print(i); }"),
    ("idle-loop", "test: int n = 123; while (n «==¦!=» 0) n = n / 10;"),
    ("idle-loop", "void: var n : 0 void «¦scan n ; »iter [ n > 0 ] n = n - 1 ; return"),
    (
        "idle-loop",
        "test: int i = 0; int j = 0; while (i < 3) { «¦j = 0; »while (j < 3) j = j + 1;"
        " i = i + 1; }",
    ),
    (
        "disturbed-counter",
        "test: int i; «¦int j; »for (i = 0; i < 3; i = i + 1) for («i = 0; i < 2;"
        " i = i¦j = 0; j < 2; j = j» + 1) write i;",
    ),
    ("disturbed-counter", COUNT + "{ print(i); «i = i + 1; ¦»}"),
    ("disturbed-counter", N + "Num i = 0; for (; i < n;) { print(i); i = «¦i + »1; }"),
    ("disturbed-counter", "test: int i = 0; while (i < 5) { «i = 0; ¦»write i; i = i + 1; }"),
    ("no-such-element", A + "for (Num i = «0¦1»; i < 5; i = i + 1) { print(a[i] - a[i - 1]); }"),
    (
        "no-such-element",
        A
        + COUNT
        + "{ for (Num j = 0; j < «5¦4» - i; j = j + 1) { if (a[j] > a[j + 1]) { print(j); } } }",
    ),
    (
        "no-such-element",
        A + "Num i; for (i = 0; i < 5; i = i + 1) { a[i] = i; } print(a[i«¦ - 1»]);",
    ),
    (
        "zero-divisor",
        N + "for (Num i = «0¦1»; i <= n; i = i + 1) { if (n % i == 0) { print(i); } }",
    ),
    (
        "zero-divisor",
        A + "Num s = 0, k = 0; " + COUNT + "{ s = s + a[i]; «¦k = k + 1; »} print(s / k);",
    ),
    ("lost-value", "Num s = 0; " + COUNT + "{ «s = 0; ¦»s = s + i; } print(s);"),
    (
        "lost-value",
        A + "Num f = 0; " + COUNT + "{ if (a[i] == 4) { f = 1; }« else { f = 0; }¦» } print(f);",
    ),
    ("lost-value", "test: int a; int b = 1; read a; read «a¦b»; write a + b;"),
    ("lost-value", "Num s = 0; " + COUNT + "{ s = s + i; } print(«5¦s»);"),
    ("lost-value", "test: int s = 0; read s; if (s > 0) { «int s; ¦»s = 1; } write s;"),
    (
        "lost-value",
        "whole: int twice(int n) { n := n * 2; return «0¦n»; } int main() { return twice(2); }",
    ),
    ("unset-variable", N + "Num f = «0¦1»; for (; n > 1; n = n - 1) { f = f * n; } print(f);"),
    ("unset-variable", "test: int a; int b; read a; «¦read b; »write a + b;"),
    (
        "unset-variable",
        "void: var w : 0 var a : 0 void «a = w * w ; scan w¦scan w ; a = w * w» ; print a ; return",
    ),
    ("lost-fraction", "test: int f; read f; write «5 / 9 * (f - 32)¦5 * (f - 32) / 9»;"),
    (
        "endless-recursion",
        "whole: int f(int n) { «¦if (n < 1) return 0; »return n + f(n - 1);"
        " } int main() { return f(3); }",
    ),
    ("unused-function", "whole: int f() { return 1; } int main() { return «0¦f()»; }"),
]
RIGHT = [
    A + "for (Num swaps = 1; swaps > 0;) { swaps = 0; for (Num i = 1; i < 5; i = i + 1) {"
    " if (a[i] < a[i - 1]) { a[i] = a[i - 1]; swaps = swaps + 1; } } }",
    N + "Num root = 0; for (Num i = 1; i * i <= n; i = i + 1) { root = i; } print(root);",
    "test: int k = 0; for (int i = 0; i < 3; i = i + 1) write (k = k + i);",
    "func: int a; float r; read a; r := a - a / 3 * 3; print r;",
    "whole: int k := 3; int down() { k := k - 1; return k; }"
    " int main() { int a; read a; while (k > 0) if (a) down(); return 0; }",
    "whole: int show(int n) { print n; return n + 1; } int main() { int k := 0, i := 0;"
    " while (i < 3) { k := show(k); i := i + 1; } return 0; }",
    N
    + "for (; n < 1000000; n = n * 1.01) { print(n); } for (; n > 0.001; n = n / 2) { print(n); }",
    "test: int n; read n; while (n != 1) n = n / 2;",
    A + COUNT + "{ if (i > 0 && a[i - 1] < a[i]) { print(i); } if (i < 4) { print(a[i + 1]); } }",
    A + COUNT + "{ if (i == 4) { break; } print(a[i + 1]); }",
    A + "Num seen = 0; " + COUNT + "{ if (seen) { print(a[i - 1]); } seen = 1; }",
    A + COUNT + "{ Num j = i; for (; j > 0 && a[j - 1] > a[j]; j = j - 1) { Num t = a[j];"
    " a[j] = a[j - 1]; a[j - 1] = t; } }",
    A + N + "for (Num i = 0; i < 99; i = i + 1) { if (i >= n) { break; } print(a[i]); }",
    A
    + "Num k = 0, s = 0; "
    + COUNT
    + "{ if (a[i] > 2) { k = k + 1; s = s + a[i]; } } if (k > 0) { print(s / k); }",
    A + "Num last = 0; " + COUNT + "{ print(a[i] - last); last = a[i]; }",
    A + N + "Num lo = 0, hi = 4; for (; lo <= hi;) { Num mid = (lo + hi) // 2;"
    " if (a[mid] < n) { lo = mid + 1; } else { hi = mid - 1; } } print(lo);",
    N + "for (; n != 1;) { if (n % 2 == 0) { n = n / 2; } else { n = 3 * n + 1; } }",
    N + "if (n < 0) { print(1); } else if (n >= 0) { print(2); }",
    N
    + "Num d = 0; if (d != 0) { print(n / d); } for (;;) { scan(Num, n); if (n == 0) { break; } }",
    "Num go = 1, n = 0; for (; go;) { n = n + 1; if (n > 3) { go = 0; } }",
    "Num n = 0; for (; n <= 0;) { scan(Num, n); } print(n);",
    "Num n = 0; for (; n < 5;) { n = 7; }",
    "test: int a; int b; read a; read b; while (a != b) { if (a > b) a = a - b;"
    " if (b > a) b = b - a; } write a;",
    "test: int n; int d = 2; read n; while (n > 1) { if (n % d == 0) n = n / d;"
    " else d = d + 1; } write d;",
    "test: int i = 1; int n; read n; for (i; i < n; i = i + 1) { int k = 0; k = k + i; write k; }",
    "test: int i = 0; int j = 0; while (i < 9) { while (j < i) j = j + 1; i = i + 3; } write j;",
    "test: int i = 1; int n; read n; while (i < n) { write i; i = n; }",
    "whole: int g(int a, int b) { if (b == 0) return a; return g(b, a - a / b * b);"
    " } int main() { return g(4, 6); }",
    "whole: int k := 3; int down() { k := k - 1; if (k > 0) down(); return k; }"
    " int main() { while (k > 0) down(); return 0; }",
    "whole: int ask() { int n; read n; if (n < 0) n := ask(); return n;"
    " } int main() { return ask(); }",
    "course: var n : 0 begin label a ; if [ n > 0 ] print 9 ; n = n + 1 ;"
    " if [ n < 3 ] goto a ; end",
    'print("~< ~< >~"); ~< one >~ ~< two >~',
    A + COUNT + "{ for (; i < 4 && a[i] == a[i + 1]; i = i + 1) { } print(a[i]); }",
    A + "for (Num i = 0; i < 4; i = i + 1) { print(a[i]); i = i + 1; print(-a[i]); }",
    "Str pause; scan(Str, pause); print(1); scan(Str, pause);",
    "Num n = 3; for (Num d = 2; d * d <= n; d = d + 1) { print(n % d); }",
    "test: int n = 1; int f = 1; while (n > 1) { f = f * n; n = n - 1; } write f;",
    "test: int a = 3; int b = 5; while (a >= b) a = a - b; write a;",
    "whole: int less(int left, int right) { return left < right; } int main() {"
    " int left := 1, right := 2; print less(left, right), less(right, left); return 0; }",
]
_WRAPPERS = {"test": "{ %s }", "func": "int main() { %s return 0; }"}


def opened(case):
    language, text = re.fullmatch(r"(?s)(?:(test|func|void|whole|course): )?(.*)", case).groups()
    if language == "course":
        return course(text)
    text = _WRAPPERS.get(language, "%s") % text
    return open_document(text, {None: "mez", "whole": "func"}.get(language, language))


def twins(case):
    return [opened(re.sub(r"(?s)«(.*?)¦(.*?)»", side, case)) for side in (r"\1", r"\2")]


def warnings(document):
    found = document.diagnostics()
    return [each for each in found if each.severity != "hint" and each.code != "nonstandard"]


@pytest.mark.parametrize(("code", "case"), FIXED + UNFIXED)
def test_a_slip_has_one_warning_and_its_twin_none(code, case):
    wrong, right = twins(case)
    assert [(each.severity, each.code) for each in warnings(wrong)] == [("warning", code)]
    assert warnings(right) == []


@pytest.mark.parametrize("case", [case for _, case in FIXED])
def test_the_first_fix_gives_the_twin_but_is_never_applied_unseen(case):
    wrong, right = twins(case)
    fix = warnings(wrong)[0].fixes[0]
    assert (apply_edits(wrong.text, fix.edits), fix.safe) == (right.text, False)


@pytest.mark.parametrize("case", RIGHT)
def test_a_right_program_has_no_warning(case):
    assert warnings(opened(case)) == []


def test_a_bare_text_beside_a_comparison_is_an_error_with_the_same_fix():
    wrong, right = twins('Str s = "a"; if (s == "Ann" || «¦s == »"Bob") { print(s); }')
    [error] = wrong.errors()
    assert apply_edits(wrong.text, error.fixes[0].edits) == right.text


LOOP = "k = 0;\nfor (; k < 5;) { print(a[k]); k = k + 1; }\n"
LONG = f"Num k = 0, a[5];\n{LOOP * 40}if (k) {{\n{LOOP * 80}}}\n"


def test_an_edit_of_a_long_program_costs_one_passage():
    document = open_document(LONG, "mez")
    assert len(document.analysis.source.stream.tokens) > 2 * LONGEST_PASSAGE
    assert document.diagnostics() == []
    document.edit(Edit.insert(LONG.rindex("< 5") + 1, "="))
    assert [each.code for each in document.diagnostics()] == ["no-such-element"]
    assert document.analysis.slips.examined == 1


def test_a_changed_declaration_reaches_every_passage_that_uses_it():
    document = open_document(LONG, "mez")
    document.diagnostics()
    document.edit(Edit(Span(at := LONG.index("5"), at + 1), "4"))
    assert [each.code for each in document.diagnostics()] == ["no-such-element"] * 120


def test_after_any_edits_the_warnings_are_as_from_scratch():
    random, document = Random(0), open_document(LONG.replace("< 5", "< 6", 50), "mez")
    for _ in range(60):
        edit = random_edit(random, document.text)
        undo = Edit(
            Span(edit.span.start, edit.span.start + len(edit.text)), edit.span.of(document.text)
        )
        document.edit(edit)
        if document.errors():
            document.edit(undo)
        else:
            assert document.diagnostics() == open_document(document.text, "mez").diagnostics()


def test_one_changed_word_never_breaks_the_search_and_every_fix_compiles():
    random, warned = Random(0), 0
    programs = [each for each in CORRECT_EXAMPLES if not each.language.is_assembly]
    for program in random.choices(programs, k=int(os.environ.get("MEZ_EXAMPLES", "1")) * 150):
        language = program.language.name
        tokens = open_document(program.text, language).analysis.source.stream.tokens
        at = random.randrange(len(tokens))
        alike = [t for t in tokens if (t.kind == tokens[at].kind) == t.text.isalnum()]
        words = [token.lead + token.text for token in tokens]
        words[at] = tokens[at].lead + random.choice(alike or tokens).text
        document = open_document(text := "".join(words), language)
        for warning in () if document.errors() else warnings(document):
            warned += 1
            for fix in warning.fixes:
                assert not open_document(apply_edits(text, fix.edits), language).errors(), text
    assert warned
