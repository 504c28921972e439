"""The mathematics, one topic a module. Each uses only `rss_exact.derive`, as a user's file does."""

from rss_exact.proof.theory import paper

# The reading order. A module that is not listed is found all the same, and read last.
TOPICS = (
    "basis",
    "gamma_functions",
    "inequalities",
    "analysis.powers",
    "analysis.trigonometry",
    "analysis.special",
    "analysis.losses",
    "probability.sizes",
    "series",
    "analysis.series",
    "probability.families",
    "model",
    "renewal",
    "cycle_length",
    "cycle_demand",
    "main_result",
    "real_shapes",
    "monotone",
    "special_cases",
    "approximation",
    "scale",
    "roots_of_unity",
    "numerics",
    "real_series",
    "measures",
    "real_integrals",
    "stock_levels",
    "probability.cycle",
    "probability.stationary",
    "probability.parts",
    "probability.any_law",
    "limits",
    "continuous_review",
    "evaluators",
)

paper()  # whichever module is imported first, its claims are the paper's
