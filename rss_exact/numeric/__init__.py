"""Numbers: exact inputs, two interval arithmetics, and the primitives that generated code calls."""
