"""Rows of inputs, from ranges or a file, and a result for each. Tables and planning share it."""
