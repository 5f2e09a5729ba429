"""Tables of Pn spreading. ``python -m obspy_lgsource.pn_data`` makes them again."""
