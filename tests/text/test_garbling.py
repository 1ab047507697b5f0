import pytest

from mez.text.garbling import garbling

CHINESE = "int n; /* 计算阶乘，输出结果 */\n"


@pytest.mark.parametrize(
    ("text", "saved_as", "read_as"),
    [
        (CHINESE, "gbk", "latin-1"),
        (CHINESE, "gbk", "windows-1252"),
        (CHINESE, "utf-8", "latin-1"),
        ("/* 阶乘 */", "utf-8", "gbk"),
        ('print("déjà vu");', "utf-8", "windows-1252"),
        ("print(“hi”);", "windows-1252", "latin-1"),
        ("print(1);", "utf-16-le", "utf-8"),
        ("print(1);", "utf-16-be", "utf-8"),
        pytest.param(CHINESE * 2000, "utf-8", "latin-1", id="long"),
    ],
)
def test_the_real_encoding_is_named(text, saved_as, read_as):
    found = garbling(text.encode(saved_as).decode(read_as))
    assert (found.encoding, found.is_lossy) == (saved_as, False)


def test_bytes_that_the_editor_has_kept():
    assert garbling(CHINESE.encode("gbk").decode("utf-8", "surrogateescape")).encoding == "gbk"


def test_bytes_that_the_editor_has_dropped():
    text = CHINESE.encode("gbk").decode("utf-8", "replace")
    found = garbling(text)
    assert found.is_lossy and found.span.start == text.index("\ufffd")


@pytest.mark.parametrize(
    "text",
    [
        "print(1);",
        CHINESE,
        "学",
        "¡¡Hola!! ¿Qué año? ÇÃO «««»»» ········ ±½° 3×÷ Größe “été” – þýðing",
        "Привет, мир",
        "😀",
    ],
)
def test_text_that_is_right_is_left_alone(text):
    assert garbling(text) is None
