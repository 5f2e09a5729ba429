"""The methods that ObsPy's Stream, Event and Catalog gain."""
