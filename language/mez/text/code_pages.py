"""Which legacy encoding a file that is not UTF-8 was saved in.

Statistics need more text than a beginner's program has, so the two encodings that the courses
use are recognised by their shape first.
"""

import re

WESTERN = ("windows-1252", "latin-1")

_SAMPLE = 16 * 1024
_ENOUGH_FOR_STATISTICS = 16
"""Bytes outside ASCII."""
_CHINESE_PUNCTUATION = re.compile("[—-…①-⑩\u3000-】！-～]")


def guess_code_page(data: bytes) -> str:
    """The name of an encoding in which `data` can be read and saved unchanged."""
    sample = b"\n".join(re.findall(rb"(?m)^[^\x80-\xff\n]*+.+", data))[:_SAMPLE]
    chinese = next((name for name in ("gbk", "gb18030") if _fits(data, name)), None)
    if chinese and _is_chinese(sample.decode(chinese, "ignore")):
        return chinese
    western = WESTERN[0] if _fits(data, WESTERN[0]) else WESTERN[1]
    if _is_western(sample):
        return western
    if sum(byte > 0x7F for byte in sample) < _ENOUGH_FOR_STATISTICS:
        return chinese or western

    from charset_normalizer import from_bytes

    likely = (match.encoding for match in from_bytes(sample))
    return next((name for name in likely if _fits(data, name)), western)


def _is_chinese(text: str) -> bool:
    """Western text read as GBK gives rare characters, or common ones in a word in capitals."""
    unusual = re.findall(r"[^\0-\x7f]", text)
    common = sum(map(_is_common_in_chinese, unusual))
    inside_words = len(re.findall(r"[A-Z][一-鿿](?=[A-Z])|[A-Z]{2}[一-鿿]", text))
    return common >= 0.7 * len(unusual) and inside_words < common


def _is_common_in_chinese(character: str) -> bool:
    code = character.encode("gb2312", "ignore")
    first_level = b"\xb0" <= code < b"\xd8"
    return first_level or _CHINESE_PUNCTUATION.match(character) is not None


def _is_western(sample: bytes) -> bool:
    """Accents and curly quotes stand among ASCII letters; other scripts fill whole words."""
    runs = re.findall(rb"[\x80-\x9f\xa1-\xff]+", sample)
    return sum(len(run) > 2 for run in runs) * 4 <= len(runs)


def _fits(data: bytes, encoding: str) -> bool:
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False
