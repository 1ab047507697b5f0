import io

import pytest

from mez.text.streams import decode_stream


class Dripping(io.RawIOBase):
    def __init__(self, data, size):
        self._pieces = (data[at : at + size] for at in range(0, len(data), size))

    def read(self, _):
        return next(self._pieces, b"")


@pytest.mark.parametrize("size", [2, 3, 7, 1 << 16])
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("12\n张三\r\n李四 😀\n", "utf-8"),
        ("12\n张三\r\n李四 3\n", "gbk"),
        ("12\nJosé Muñoz\n", "windows-1252"),
        ("12\n张三 😀\n", "utf-16"),
        ("no line end: 你好", "gbk"),
    ],
)
def test_input_is_read_however_it_is_cut(text, encoding, size):
    assert "".join(decode_stream(Dripping(text.encode(encoding), size))) == text


def test_a_stray_byte_does_not_spoil_the_utf8_around_it():
    data = "año 你好\n".encode() + b"caf\xe9\n" + "über\n".encode()
    assert "".join(decode_stream(io.BytesIO(data))) == "año 你好\ncafé\nüber\n"


def test_a_long_run_outside_ascii_is_not_held_back_for_ever():
    pieces = decode_stream(io.BytesIO("你".encode() * 200_000))
    first = next(filter(None, pieces))
    assert len(first) < 100_000
    assert first + "".join(pieces) == "你" * 200_000
