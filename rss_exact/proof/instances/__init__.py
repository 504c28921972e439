"""A statement at single points: counterexamples, second opinions, and that there are any points."""
