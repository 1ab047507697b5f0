import os
import sys

import pytest

from mez.text import files
from mez.text.decoding import FileError

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="POSIX links and modes")


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "a.mez"
    path.write_bytes(b"the old text")
    return path


@posix_only
def test_saving_keeps_permissions(path):
    path.chmod(0o750)
    files.save(str(path), b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o750)
    assert list(path.parent.iterdir()) == [path]


@posix_only
@pytest.mark.parametrize("make_link", [os.symlink, os.link])
def test_saving_keeps_links(path, make_link):
    link = path.with_name("link.mez")
    make_link(path, link)
    files.save(str(link), b"new")
    assert path.read_bytes() == b"new"
    assert link.samefile(path)
    assert len(list(path.parent.iterdir())) == 2


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "No space left"), FileError)],
)
def test_an_interrupted_save_loses_nothing(path, monkeypatch, fault, raised):
    def fail(_):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        files.save(str(path), b"new")
    assert path.read_bytes() == b"the old text"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows guards an open file")
def test_a_file_that_another_program_holds_open_is_unharmed(path):
    with path.open("rb"), pytest.raises(FileError, match="another program has it open"):
        files.save(str(path), b"the new text")
    assert (path.read_bytes(), os.listdir(path.parent)) == (b"the old text", [path.name])
