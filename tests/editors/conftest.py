import pytest

from tests.editors.neovim import Neovim


@pytest.fixture
def vim(tmp_path):
    folder = tmp_path / "lesson ñ"
    folder.mkdir()
    with Neovim(folder) as neovim:
        yield neovim
        assert "stack traceback" not in neovim.messages()
