"""Explosion moments from fundamental-mode Rayleigh waves, after Stevens (1985)."""
