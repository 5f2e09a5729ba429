"""Windows, responses and quality checks: from traces to spectra."""
