"""Sums over the cycles of a real b, as integrals against the renewal density."""
