"""What the code itself takes for granted, beside the assumed claims."""

from rss_exact.proof.kernel import rules, trust  # noqa: F401 (the rules load every lemma)
from rss_exact.proof.language import laws, table_text

BUILT_IN = (
    "arithmetic in an ordered field, on terms that are rational functions of their atoms",
    *map(str, trust.LEMMAS),
    "C, here and in the table of functions, is a constant as large as need be: it occurs only in "
    "bounds, which all rise with it, and it may depend on every symbol but the one that moves",
    *table_text.described(),
    laws.described(),
    "of the model, whose densities have a proved meaning, is left: demands in disjoint times "
    "are independent gamma variables; a cycle ends when demand exceeds q; its shortage is the T of "
    "2.1, averaged as in 2.2; and in the long run the fill rate is the ratio in 2.3",
    "FLINT's exact polynomials, and Arb's enclosures: for the sign of a constant, and for "
    "every counterexample",
    "our own bounds behind a counterexample, a second opinion or a certified integral or series: "
    "a tail is at most its first term over its rate of decay, with Γ by Stirling's formula and its "
    "remainder, and F and 1 - F by geometric series; next to an end a body is at most c·t**p; "
    "f, F and 1 - F are bounded on discs by their values on the real line; a derivative is a "
    "difference quotient within Cauchy's estimate; a limit that exists is the constant term of a "
    "Laurent series",
    "for certified digits: Arb; the code generator; the recurrences and series of f, F, v and "
    "alpha in numeric/, with the rounding bound of numeric/fixed_point.py",
    "for a non-integer b, derived in docs/renewal.md: the poles and the cut of the renewal "
    "density's Laplace transform; bounds on f, F, v and that density, on intervals and discs; "
    "geometric tails of its series; the Abel-Plana, Cauchy, Hermite and Gauss-Legendre remainders",
)
