from pathlib import Path

import pytest
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path

DIVIDE = "Num n;\nscan(Num, n);\nprint(12 / n);\nfor (; n == 1;) {}\n"
CASES = {"2": ("2", "6\r\n"), "3": ("3", "5\n"), "10": ("0", ""), "slow": ("1", "12\n")}


@pytest.fixture
def program(tmp_path):
    for name, (stdin, expected) in CASES.items():
        (tmp_path / f"{name}.in").write_text(stdin)
        (tmp_path / f"{name}.out").write_bytes(expected.encode())
    (tmp_path / "divide.mez").write_text(DIVIDE)
    return tmp_path / "divide.mez"


async def test_the_cases_beside_a_program_are_listed(editor, program):
    cases = await editor.ask("mez/cases", {"uri": program.as_uri()})
    assert [each["name"] for each in cases] == list(CASES)
    assert Path(to_fs_path(cases[0]["output"])) == program.with_name("2.out")
    assert await editor.ask("mez/cases", {"uri": "untitled:1"}) == []


async def test_a_program_on_the_disk_gets_a_verdict_for_each_case(editor, program):
    uri = program.as_uri()
    right, wrong, failed = await editor.ask("mez/test", {"uri": uri, "cases": ["2", "3", "10"]})
    assert right["status"] == "pass"
    assert (wrong["status"], wrong["expected"], wrong["actual"]) == ("wrong-output", "5\n", "4\n")
    assert (failed["status"], failed["range"]["start"]["line"]) == ("runtime-error", 2)
    [slow] = await editor.ask("mez/test", {"uri": uri, "cases": ["slow"], "timeout": 0.1})
    assert slow["status"] == "timeout"


async def test_the_open_text_wins(editor, program):
    file = await editor.open("print(x);", uri=program.as_uri())
    results = await editor.ask("mez/test", {"uri": file.uri})
    assert [each["status"] for each in results] == ["compile-error"] * len(CASES)


async def test_a_case_without_its_output_is_named(editor, program):
    program.with_name("3.out").unlink()
    with pytest.raises(JsonRpcException, match=r"has no 3\.out"):
        await editor.ask("mez/test", {"uri": program.as_uri()})
