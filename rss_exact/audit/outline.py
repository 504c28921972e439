"""The claims by topic, in the paper's order. One that is not listed is a helper lemma."""

from collections.abc import Iterable

from rss_exact.proof.findings import Verdict

MAIN_RESULT = ("3.6", "6.7")
ERRATA = "Errata, which leave the main result untouched"
OUTLINE = {
    "Section 2: the model": "2.1 2.2 2.3 stationary any-demand",
    "Section 3: the expected shortage": (
        "3.3 3.4 p-sum g 3.5 3.5-k1 h-mass loss 3.6 "
        "p-meaning g-meaning h-meaning excess-meaning service-meaning"
    ),
    "Section 4: theory and simulation": "table-4.1 table-4.1-intervals simulation-grid",
    "Section 5: special cases": "case-q0 5.1 case-L0 not-monotone-q",
    "Section 6: the fill rate and its approximation": (
        "6.3 6.4 6.5 6.5-repeated 6.6 alpha-sum cycle-demand 6.7 6.7-to-6.6 tg-errors"
    ),
    "Section 7: safety factors": "safety-factor table-7.1",
    ERRATA: "case-R0 alpha-increasing tg-0.6",
    "Beyond the paper": (
        "alpha-finite real-cycle real-shortage real-to-6.7 beta-monotone undershoot-density "
        "undershoot-mean service-level on-hand backlog-level continuous-review "
        "full-service alpha-limit tg-limit"
    ),
}


def by_topic(verdicts: Iterable[Verdict]) -> tuple[dict[str, list[Verdict]], list[Verdict]]:
    """The listed verdicts under their topics, and the others."""
    rest = {verdict.id: verdict for verdict in verdicts}
    topics = {
        topic: [rest.pop(claim_id) for claim_id in ids.split() if claim_id in rest]
        for topic, ids in OUTLINE.items()
    }
    return topics, list(rest.values())
