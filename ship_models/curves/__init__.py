"""Batches of lever curves, and the vocabulary that rules are written in."""
