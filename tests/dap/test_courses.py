import pytest

from tests.lsp import courses


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("a.sprout", {}),
        ("a.void", {"language": "mez-void"}),
        ("a.txt", {"language": "mez-course"}),
        ("a.txt", {"language": "mez.toml"}),
    ],
)
def test_a_course_language(client, name, settings):
    client.write("mez.toml", courses.DEFINITION)
    client.start(name, courses.DOUBLE, [4], stdin="21", **settings)
    assert client.stop() == ("breakpoint", 4)
    assert client.evaluate("n + 1") == "22"
    assert (client.finish(), client.output()) == (0, "42\n")
