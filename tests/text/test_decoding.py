import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mez.text.decoding import MAX_BYTES, FileError, decode

PROGRAM = 'Str s = "año";\r\nprint(s);\r\n'


@pytest.mark.parametrize("mark", ["\ufeff", ""])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("ending", ["", "\x1a", "\x1a\x1a\r\n"])
def test_marks_are_dropped_and_put_back(mark, encoding, ending):
    data = (mark + PROGRAM + ending).encode(encoding)
    decoded = decode(data)
    assert (decoded.text, decoded.encoding) == (PROGRAM, encoding)
    assert decoded.guessed == (not mark and encoding != "utf-8")
    assert decoded.encode(PROGRAM) == data


def test_utf32_is_not_taken_for_utf16():
    assert decode(codecs.BOM_UTF32_LE + PROGRAM.encode("utf-32-le")).text == PROGRAM


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        *(
            ("windows-1252", words)
            for words in (
                *("ñ", "año", "Niño Peña", "señó", "¿Qué tal?", "¡Él!", "AÇÃO", "SOÑÓ", "ação"),
                *("Größe", "“ñ”", "áéíóú"),
                *("“quoted”", "it’s 5 € – or 20°", "a\xa0\xa0\xa0\xa0b", "«Écrit»", "½"),
            )
        ),
        *(
            ("gbk", words)
            for words in (
                "和",
                "求和",
                "求n的阶乘",
                "a和b",
                "a；",
                "斐波那契数列",
                "變量聲明",
                "测试①",
            )
        ),
        ("gb18030", "输出结果 😀"),
        ("cp1251", "Эта программа считает сумму двух чисел и печатает результат на экране"),
        ("cp932", "このプログラムは二つの数を読み、その合計を表示します。"),
    ],
)
def test_code_page_is_guessed_from_three_lines(encoding, words):
    text = f'Str s = "{words}";\nprint(s);\nprint(1);\n'
    decoded = decode(text.encode(encoding))
    assert (decoded.text, decoded.guessed) == (text, True)


def test_a_named_encoding_is_no_guess():
    decoded = decode("ñ".encode("cp437"), "cp437")
    assert (decoded.text, decoded.guessed) == ("ñ", False)


@pytest.mark.parametrize(
    ("saved", "named"), [("utf-8", "utf-8-sig"), ("utf-16-le", "utf-16"), ("utf-16-be", "UTF16")]
)
def test_naming_an_encoding_adds_no_mark(saved, named):
    decoded = decode(PROGRAM.encode(saved), named)
    assert (decoded.text, decoded.encode(PROGRAM)) == (PROGRAM, PROGRAM.encode(saved))


def test_a_wrong_named_encoding_names_the_line():
    with pytest.raises(FileError, match="not valid utf-8 on line 2"):
        decode(b"a\n\xf1", "utf-8")


@pytest.mark.parametrize(
    "data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", b"PK\3\4\x14\0\6\0\x08\0", bytes(64)]
)
def test_binary_is_refused(data):
    with pytest.raises(FileError, match="binary"):
        decode(data)


def test_a_stray_control_character_is_left_for_the_lexer():
    assert decode(b"a\0b\x1ac").text == "a\0b\x1ac"


def test_size_limit():
    assert len(decode(b" " * MAX_BYTES).text) == MAX_BYTES
    with pytest.raises(FileError, match="16 MiB"):
        decode(b" " * (MAX_BYTES + 1))


def test_text_that_the_encoding_cannot_hold_is_not_saved():
    with pytest.raises(FileError, match="cannot be saved as windows-1252"):
        decode(b"a\xf1o").encode("你")


@given(st.binary(max_size=40))
def test_any_bytes_are_refused_or_survive_saving(data):
    try:
        decoded = decode(data)
    except FileError:
        return
    assert decoded.encode(decoded.text) == data
