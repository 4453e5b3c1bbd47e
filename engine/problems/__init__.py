"""Limit states that users write themselves, as expressions or functions."""
