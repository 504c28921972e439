"""verify."""

import json
import os
import sys
import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from rss_exact.audit import audit, errata
from rss_exact.audit.outline import MAIN_RESULT, by_topic
from rss_exact.cli.options import seconds
from rss_exact.errors import BadInput
from rss_exact.proof.claims.failures import statements
from rss_exact.proof.claims.files import load
from rss_exact.proof.claims.trusted_base import BUILT_IN
from rss_exact.proof.claims.verification import Verification
from rss_exact.proof.coq import recheck
from rss_exact.proof.findings import RECHECKED, Verdict, exit_code
from rss_exact.proof.language.notation import as_in_the_paper
from rss_exact.proof.theory import theorem

WIDTH = 100


def verify(options: Namespace) -> int:
    if options.coq and options.files:
        raise BadInput("--coq rechecks the paper, and no file of your own")
    if options.coq:
        recheck.require_coq()
    verification = Verification(load(options.files), seconds(options), options.full)
    if options.report:
        os.makedirs(options.report, exist_ok=True)
    for verdict in chain(verification.run(), audit(verification, options.full)):
        if options.files and not options.json:
            print(describe(verdict, options.verbose, with_statement=True), flush=True)
    warnings = list(_sampled(verification)) if options.sample else []
    accepted = not options.coq or _recheck(verification)
    if options.json:
        summary = {
            "claims": [verdict.as_json() for verdict in verification.verdicts],
            "totals": verification.totals,
            "skipped": verification.skipped,
            "trusted_base": [claim.id for claim in verification.trusted_base],
            "built_in": BUILT_IN,
            **({"warnings": warnings} if options.sample else {}),
            **({"coq_axioms": verification.coq_axioms} if verification.coq_axioms else {}),
        }
        print(json.dumps(summary, indent=2))
    else:
        listing = () if options.files else _listing(verification, options.verbose)
        print(*listing, *_summary(verification, options.verbose), sep="\n", flush=True)
    if options.report:
        from rss_exact.report import write_report

        print(f"Wrote {write_report(verification, options.report)}", file=sys.stderr)
    return exit_code(verification.verdicts) or (0 if accepted else 3)


def _sampled(verification: Verification) -> Iterator[str]:
    from rss_exact.values.sampling import estimates, is_random

    count = 0
    for claim in verification.theory.claims.values():
        for statement, conditions in (x for x in statements(claim) if is_random(x[0])):
            found = list(estimates(statement, conditions))
            count += bool(found)
            if not found:
                print(f"note: a statement of {claim.id} could not be sampled", file=sys.stderr)
            for wrong in [x for x in found if x.contradicts(statement.rel_op)][:1]:
                yield (warning := f"{claim.id} disagrees with sampling: {wrong}")
                print(f"warning: {warning}", file=sys.stderr)
    print(f"Statements that were sampled: {count}", file=sys.stderr)


def _recheck(verification: Verification) -> bool:
    try:
        verification.coq_axioms = recheck.recheck({"alpha-increasing": errata.weights_fall()})
    except recheck.NotAccepted as failure:
        print(f"rss-exact: no claim is rechecked: {failure}", file=sys.stderr)
        return False
    verification.verdicts = [
        replace(x, rechecked=True) if x.id in (*recheck.CLAIMS, "alpha-increasing") else x
        for x in verification.verdicts
    ]
    return True


def _wrapped(text: str, first: str = "    ", later: str = "      ") -> str:
    return textwrap.fill(
        text, WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )


def describe(verdict: Verdict, verbose: bool = True, with_statement: bool = False) -> str:
    label = verdict.label + " ✓Coq" * bool(verdict.rechecked)
    title = verdict.title + " (main result)" * (verdict.id in MAIN_RESULT)
    details = verdict.statement.split("; ") if verbose or with_statement else []
    is_failure = verdict.verdict in ("refuted", "undecided") and not verdict.erratum
    if (found := verdict.counterexample) and (verbose or is_failure):
        details += [
            f"counterexample {found}",
            *[f"reproduce: {found.command}"] * bool(found.command),
        ]
    elif found:
        title += ", at " + ", ".join(f"{name} = {x}" for name, x in found.values.items())
    if verdict.id.startswith("table-") and verdict.notes and not details:
        title += f": {verdict.notes[0]}"
    elif verbose or is_failure or with_statement:
        details += [line for note in verdict.notes for line in note.splitlines()]
    head = _wrapped(f"{verdict.id:<19} {label:<12} {title}", "  ", " " * 35)
    return "\n".join([head, *map(_wrapped, details)])


def _listing(verification: Verification, verbose: bool) -> Iterator[str]:
    topics, others = by_topic(verification.verdicts)
    yield "The main result, for an integer b ≥ 1, d ≥ 0 and q ≥ 0, with S = s + q"
    for verdict in (x for x in verification.verdicts if x.id in MAIN_RESULT):
        if verdict.verdict == "proved":
            yield f"  ({verdict.id})  {as_in_the_paper(theorem(verdict.id).theorems[0].statement)}"
    topics["Helper lemmas and definitions"] = [
        x for x in others if verbose or x.verdict not in ("proved", "assumed")
    ]
    for topic, verdicts in topics.items():
        yield from [topic] * bool(verdicts)
        yield from (describe(verdict, verbose) for verdict in verdicts)
    if not verbose:
        yield f"And {sum(x.verdict == 'proved' for x in others)} helper lemmas, proved"


def _summary(verification: Verification, verbose: bool) -> Iterator[str]:
    yield "\n" + ", ".join(f"{count} {verdict}" for verdict, count in verification.totals.items())
    if verification.skipped:
        yield f"Skipped, as they need --full: {', '.join(verification.skipped)}"
    if verification.coq_axioms:
        yield f"✓Coq: {RECHECKED}"
    base = verification.trusted_base
    if not verbose:
        kinds = Counter(claim.trust for claim in base if not claim.is_extra)
        named = {
            "definition": "definitions",
            "textbook": "textbook facts",
            "model": "model statements",
        }
        parts = [
            f"{count} {named[kind or ''][: None if count > 1 else -1]}"
            for kind, count in kinds.items()
        ]
        parts += [claim.id for claim in base if claim.is_extra]
        listed = ", ".join([*parts, "the kernel's rules", "the numeric error bounds"])
        yield _wrapped(
            f"Trusted base: {listed}. --verbose lists it, and every statement.", "", "  "
        )
        return
    yield "\nTrusted base"
    entries = [(claim.trust, f"{claim.id}: {claim.title}") for claim in base]
    entries += [("code", fact) for fact in BUILT_IN] + [("Coq", x) for x in verification.coq_axioms]
    yield from (_wrapped(f"{kind:<11} {entry}", "  ", " " * 14) for kind, entry in entries)
