"""Tables of reference values, and grading another program against them."""
