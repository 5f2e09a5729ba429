"""``python -m obspy_lgsource`` is the ``lgsource`` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
