"""Moment magnitude, corner frequency and path Q from Lg waves.

>>> import obspy_lgsource as lg
>>> stream, inventory, catalog = lg.example()
>>> result = stream.invert_source_q(catalog[2], inventory)
>>> round(result.mw, 1)
4.8

The names in ``__init__.pyi`` are the public interface; the submodules are not.
"""

import lazy_loader

import _obspy_lgsource_hook

# Each name is loaded on first use, so that "import obspy" and "lgsource --help" stay quick.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

_obspy_lgsource_hook.watch()
