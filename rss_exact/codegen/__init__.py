"""From theorems to Python source. The same source runs on mpmath and on Arb."""
