"""Source type, yield, detection and Pn spreading."""
