from tests.cli.support import mez

PROGRAM = "{\nint n;\nread n;\nn = n * 2;\nwrite n;\nwrite 1 / (n - 8);\n}\n"


def session(write, typed, *options):
    status, stdout, stderr = mez("debug", write("a.msct", PROGRAM), *options, stdin=typed)
    assert status == 0
    return [part.strip() for part in stdout.split("(mez) ")], stderr


def test_stepping_both_ways_with_typed_input(write):
    answers, _ = session(write, "stop 4\nc\n3\n\nb\nr\n")
    assert answers[2].startswith("enter a whole number:")
    assert "*->   4 | n = n * 2;" in answers[2] and answers[2].endswith("n = 3")
    assert answers[3].startswith("6\n0\nThe program has ended.")
    assert answers[5].endswith("n = 3")


def test_a_failure_can_be_looked_at(write):
    answers, stderr = session(
        write, "c\np n + 1\np m\nstop 99\nwhat\n", "--input", write("1.in", "4")
    )
    assert "division-by-zero" in stderr
    assert answers[2] == "9"
    assert '"m"' in answers[3]
    assert answers[4].startswith("name a line from 1 to")
    assert "undo a step" in answers[5]
