"""`mez/detectLanguage`: whether a file of another kind is clearly one of our programs."""

import attrs

from mez.languages.detection import clearly
from mez_server.lsp.server import server


@attrs.define
class DetectLanguageParams:
    text: str


@server.feature("mez/detectLanguage")
def detect_language(params: DetectLanguageParams) -> dict[str, str] | None:
    language = clearly(params.text)
    return {"languageId": language.editor_id} if language else None
