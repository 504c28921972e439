"""Proofs. Only `kernel` is trusted; everything beside it searches and reports."""
