"""Moment magnitude, corner frequency and path Q from Lg waves.

>>> import obspy_lgsource as lg
>>> stream, inventory, catalog = lg.example()
>>> result = stream.invert_source_q(catalog[2], inventory)
>>> round(result.mw, 1)
4.8

The names in ``__all__`` are the public interface; the submodules are not.
"""

import importlib.util
from typing import TYPE_CHECKING, Any

from .plugins import hook as _hook
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .api import *  # noqa: F403

_hook.watch()


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that "import obspy" and "lgsource --help" stay quick.
    public = name == "__all__" or (name.isidentifier() and not name.startswith("_"))
    if public and importlib.util.find_spec(f"{__name__}.{name}") is None:
        api = importlib.import_module(f"{__name__}.api")
        if name == "__all__" or name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return ["__version__", *__getattr__("__all__")]
