"""What can be proved of the kernel's functions. The tactics use these lemmas, by id."""
