"""Between URIs and the paths by which the library finds a file's neighbours."""

import os
from urllib.parse import unquote, urlsplit

from pygls.uris import from_fs_path, to_fs_path


def path_of(uri: str) -> str | None:
    """None for a document in no folder. Other schemes than `file` get folders that no disk has."""
    try:
        scheme, host, path, _, _ = urlsplit(uri)
    except ValueError:
        return None
    if not path.startswith("/") or "\0" in unquote(path):
        return None
    on_disk = to_fs_path(uri) if scheme == "file" else None
    return os.path.abspath(on_disk or f"/{scheme}:{host}{unquote(path)}")


def uri_of(path: str) -> str:
    """For a file on the disk."""
    return from_fs_path(path) or path
