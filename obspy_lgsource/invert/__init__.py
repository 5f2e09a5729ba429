"""Estimators: from spectra to source parameters and Q."""
