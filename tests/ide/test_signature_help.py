import pytest

from mez.ide.signature_help import signature_help
from tests.ide.support import fixture

AREA = "\n}\n// Of a box.\nfloat area(int width, float height) { return 0; }\nint one() {}"


def check(text, expected, language="mez"):
    """The active parameter is written «like this»."""
    found = signature_help(*fixture(text, language)[:2])
    shown = None
    if found:
        shown, parameters, _ = found.signatures[found.active_signature]
        for start, end in parameters[found.active_parameter :][:1]:
            shown = f"{shown[:start]}«{shown[start:end]}»{shown[end:]}"
    assert shown == expected


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("area($0", "float area(«int width», float height)"),
        ("area(1$0, 2);", "float area(«int width», float height)"),
        ("area(1,\n$0);", "float area(int width, «float height»)"),
        ("area(one(), (1 + $0", "float area(int width, «float height»)"),
        ("area(1, area($0", "float area(«int width», float height)"),
        ("area(area(1, 2)$0", "float area(«int width», float height)"),
        ("area(/* , */ $0", "float area(«int width», float height)"),
        ("area(1, 2, $0", "float area(int width, float height)"),
        ("if (one($0", "int one()"),
        ("area(1, 2)$0", None),
        ("area$0(1, 2);", None),
        ("area(1;\n$0", None),
        ("unknown($0", None),
        ("print area(1, 2), $0", "print «item, ...»;"),
    ],
)
def test_calls(call, expected):
    check(f"int main() {{\n{call}{AREA}", expected, "func")


def test_a_function_is_explained_by_its_comment():
    found = signature_help(*fixture(f"int main() {{ area($0{AREA}", "func")[:2])
    assert found.signatures[0].explanation == "Of a box."


def test_a_head_is_not_a_call():
    check("int f(int a, $0) {}", None, "func")


def test_statements_with_parts():
    check("scan($0", "scan(«type», variable)")
    check("scan(Num, a[$0", "scan(type, «variable»)")
    check('print("a, b", 1, $0);', "print(«item, ...»)")
    check("print(1)$0;", None)
    check("void scan $0", "scan «variable»;", "void")
    check("{ write 1 + $0", "write «value»;", "test")


def test_the_parts_of_a_for():
    check("for (Num i = 0, j = $0", "for («start»; condition; step)")
    check("for (; $0;) {}", "for (start; «condition»; step)")
    check("for (;; i = (i$0", "for (start; condition; «step»)")
    check("for (;;) { $0", None)
    check("{ for (i = 0, $0", "for (start; «condition»; step)", "test")


def test_instructions():
    check("top: COPY $0", "COPY «target» source", "acc")
    check("COPY a$0", "COPY «target» source", "acc")
    check("copy a $0", "COPY target «source»", "acc")
    check("BR $0", "jmp «label»", "stack")
    check("COPY$0", None, "acc")
    check("STOP $0", None, "acc")
    check("Push 1 ; $0", None, "frame")
