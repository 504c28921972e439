"""The language of statements: symbols, functions, printing and parsing."""
