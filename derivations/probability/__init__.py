"""What the densities of the paper mean, in terms of its random variables."""
