"""What an editor cannot tell of a file by itself: its language and its encoding."""

from base64 import b64decode

import attrs
from pygls.exceptions import JsonRpcInvalidParams

from mez.languages.detection import clearly
from mez.text.decoding import FileError, decode
from mez_server.lsp.server import server


@attrs.define
class DetectLanguageParams:
    text: str


@attrs.define
class DetectEncodingParams:
    base64: str


@server.feature("mez/detectLanguage")
def detect_language(params: DetectLanguageParams) -> dict[str, str] | None:
    """Whether a file of another kind is clearly one of our programs."""
    language = clearly(params.text)
    return {"languageId": language.editor_id} if language else None


@server.feature("mez/detectEncoding")
def detect_encoding(params: DetectEncodingParams) -> dict[str, str] | None:
    try:
        return {"encoding": decode(b64decode(params.base64)).encoding}
    except FileError:
        return None
    except ValueError:
        raise JsonRpcInvalidParams('"base64" must hold the bytes of the file') from None
