"""One event, or a catalog, from start to end."""
