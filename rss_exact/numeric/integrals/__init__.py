"""Enclosures of integrals, series, derivatives and limits, from the curve of a body."""
