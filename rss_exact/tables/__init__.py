"""Tables of reference values: reading cases, writing results, grading other programs."""
