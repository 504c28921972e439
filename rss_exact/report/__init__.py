"""`verify --report`: one HTML page with nothing to fetch and nothing to run."""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from rss_exact.audit import tables
from rss_exact.audit.outline import MAIN_RESULT, by_topic
from rss_exact.proof.claims.presentation import Derivation
from rss_exact.proof.claims.trusted_base import BUILT_IN
from rss_exact.proof.claims.verdicts import judge
from rss_exact.proof.claims.verification import Verification
from rss_exact.proof.findings import RECHECKED
from rss_exact.proof.language import model
from rss_exact.proof.language import sympy_functions as functions
from rss_exact.proof.language.notation import OWN, SIGNS
from rss_exact.proof.theory import paper
from rss_exact.report import dependency_map, figures
from rss_exact.report.mathml import conditions, mathml, with_subscripts
from rss_exact.system.output import writing

MORE_SIGNS = [
    (functions.cut(), "the convolution of two densities at x, cut off at q"),
    (model.stock(), "the mean of v̄(S − y) over demand y of shape c that stays below q"),
    (model.covered(), "the same for F(S − y)"),
    (model.served, "the demand in a cycle that is served from stock"),
    (model.undershoot_density(), "the density of the undershoot of s"),
    (
        model.cycle_demand_0(),
        "the mean demand in a cycle as b → 0; a subscript 0 marks such a limit",
    ),
]


def _apart(derivation: Derivation | None, caller: Callable[[], str]) -> str:
    with derivation.apart() if derivation else nullcontext():
        return caller()


def write_report(verification: Verification, folder: str) -> Path:
    is_paper = verification.theory is paper()
    claims = {**paper().claims, **verification.theory.claims}
    own = {verdict.id: verdict for verdict in verification.verdicts}
    # A user's page also shows the paper's claims that it reaches, so that no link is dead.
    reached = list(own)
    for claim_id in reached:
        below = (own.get(claim_id) or judge(claims[claim_id])).depends_on
        reached += [other for other in below if other not in reached]
    borrowed = [
        judge(claim) for name, claim in claims.items() if name in reached and name not in own
    ]
    verdicts = {x.id: x for x in (*verification.verdicts, *borrowed)}
    topics, others = by_topic(verification.verdicts)
    if not is_paper:
        topics, others = {"Your claims": verification.verdicts}, borrowed
    listed = [x.id for found in topics.values() for x in found]
    direct = [x for claim_id in listed for x in verdicts[claim_id].depends_on if not is_paper]
    environment = Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        math=mathml, conditions=conditions, words=with_subscripts if is_paper else str
    )
    page = environment.get_template("page.html").render(
        verification=verification,
        is_paper=is_paper,
        verdicts=verdicts,
        topics=topics,
        others=others,
        main_result=MAIN_RESULT if is_paper else (),
        nodes=dependency_map.layout(verdicts, list(dict.fromkeys(listed + direct))),
        grid=dependency_map,
        key=[(x(*x.parameters), SIGNS[x.__name__].meaning) for x in OWN] + MORE_SIGNS,
        rechecked=RECHECKED,
        derivations={name: Derivation(claims[name]) for name in reached if name in claims},
        built_in=BUILT_IN,
        apart=_apart,
        table_4_1=tables.table_4_1() if is_paper else [],
        table_7_1=tables.table_7_1() if is_paper else [],
        figures=figures.embedded() if is_paper else [],
    )
    target = Path(folder) / "index.html"
    with writing(target) as stream:
        stream.write(page)
    return target
