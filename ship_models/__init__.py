"""Hulls, booklets, loading and curves, and reading their files. Knows no regulation."""
