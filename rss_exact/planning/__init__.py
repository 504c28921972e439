"""Reorder points for stock lists, and the histories of demand that lead to them."""
