"""A file for each request, or small group of them."""

from importlib import import_module
from pkgutil import iter_modules


def register() -> None:
    """A handler registers with the server when its file is imported."""
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
