"""Sums, integrals and limits, and induction over a sum."""
