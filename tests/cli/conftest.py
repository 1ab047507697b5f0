from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def write(tmp_path, monkeypatch):
    """Each test works in an empty folder, and this writes a file there."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
