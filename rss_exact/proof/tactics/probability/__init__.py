"""Expectations, as the sums and integrals that they stand for."""
