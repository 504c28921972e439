"""Equations that need no calculus."""
