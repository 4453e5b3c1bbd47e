"""Readers for the ship file and the files that it names."""
