"""Compiling for the listing view. It needs no protocol library, so a child starts on it soon."""

import json

from mez.document import Document
from mez.ide.listing import mapped_listing
from mez.languages import Language

_LINK_KEYS = ("sourceStart", "sourceEnd", "listingStart", "listingEnd")


def listing_json(text: str, language: Language, form: str, file_name: str) -> str:
    listing = mapped_listing(Document(text, language), form, file_name)
    links = [dict(zip(_LINK_KEYS, link, strict=True)) for link in listing.links]
    return json.dumps({"text": listing.text, "languageId": listing.editor_id, "map": links})
