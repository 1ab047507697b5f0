"""Compiling for the listing view, in a form that a child can be given."""

import json
from typing import Any

from mez.document import Document
from mez.ide.listing import mapped_listing
from mez.languages import Language

_LINK_KEYS = ("sourceStart", "sourceEnd", "listingStart", "listingEnd")


def listing_json(text: str, language: Language, form: str, file_name: str, encoding: str) -> str:
    document = Document(text, language)
    listing = mapped_listing(document, form, file_name)
    links: list[dict[str, Any]] = [
        dict(zip(_LINK_KEYS, link, strict=True)) for link in listing.links
    ]
    if listing.spans:
        # Not at the top: it loads lsprotocol, which would hold up a child that needs none.
        from mez_server.lsp.positions import Positions

        positions = Positions(document.lines, encoding)
        for link, span in zip(links, listing.spans, strict=True):
            link["range"] = positions.plain_range(span)
    answer = {"text": listing.text, "languageId": listing.editor_id, "map": links}
    return json.dumps(answer | ({"instructions": listing.instructions} if form == "asm" else {}))
