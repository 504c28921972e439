"""verify, show, check, formula and generate."""

import json
import os
import sys
import textwrap
from argparse import Namespace
from dataclasses import asdict

from rss_exact.audit import COMPUTED
from rss_exact.closed_forms import closed_form
from rss_exact.codegen import modules
from rss_exact.errors import BadInput, unknown
from rss_exact.findings import Verdict, exit_code
from rss_exact.output import would_overwrite, writing
from rss_exact.proof import identities
from rss_exact.proof.claims import paper
from rss_exact.proof.files import load
from rss_exact.proof.presentation import Derivation, escaped
from rss_exact.proof.verdicts import BUILT_IN
from rss_exact.symbolic.printing import latex, text
from rss_exact.verification import Verification, judged


def verify(options: Namespace) -> int:
    verification = Verification(load(options.files), options.full)
    if options.report:
        os.makedirs(options.report, exist_ok=True)
    for verdict in verification.run():
        if not options.json:
            print(_describe(verdict), flush=True)
    base = verification.trusted_base
    if options.json:
        summary = {
            "claims": [verdict.as_json() for verdict in verification.verdicts],
            "totals": verification.totals,
            "skipped": verification.skipped,
            "trusted_base": [claim.id for claim in base],
            "built_in": BUILT_IN,
        }
        print(json.dumps(summary, indent=2))
    else:
        print(
            "\n" + ", ".join(f"{count} {verdict}" for verdict, count in verification.totals.items())
        )
        if errata := [v.id for v in verification.verdicts if v.erratum and v.verdict == "refuted"]:
            print(f"Errata, which leave the main result untouched: {', '.join(errata)}")
        if verification.skipped:
            print(f"Skipped, as they need --full: {', '.join(verification.skipped)}")
        print("\nTrusted base")
        for claim in base:
            print(f"  {claim.trust or '':<11} {claim.id}: {claim.title}")
        print(*(f"  {'kernel':<11} {fact}" for fact in BUILT_IN), sep="\n", flush=True)
    if options.report:
        from rss_exact.report import write_report

        print(f"Wrote {write_report(verification, options.report)}", file=sys.stderr)
    return exit_code(verification.verdicts)


def _describe(verdict: Verdict) -> str:
    details = list(verdict.notes)
    if found := verdict.counterexample:
        details = [
            f"counterexample {found}",
            *([f"reproduce: {found.command}"] if found.command else []),
            *details,
        ]
    head = f"{verdict.id:<19} {verdict.label:<9} {verdict.statement}"
    return "\n".join([head, *(textwrap.indent(detail, "    ") for detail in details)])


def show(options: Namespace) -> int:
    words = [options.id, *options.files]
    if options.id.endswith(".py") and options.files:  # `show FILE.py ID` is as natural
        words.sort(key=lambda word: word.endswith(".py"))
    claim_id, theory = words[0], load(words[1:])
    claims = {**paper().claims, **theory.claims}
    if claim_id in claims:
        verdict, steps = judged(claims[claim_id], theory), Derivation(claims[claim_id])
        print(steps.latex() if options.latex else steps)
    elif claim_id in COMPUTED:
        verdict = COMPUTED[claim_id].run(False)
        account = f"{_describe(verdict)}\n\nRests on: {', '.join(verdict.depends_on)}"
        print(escaped(account) if options.latex else account)
    else:
        raise unknown("claim", claim_id, [*claims, *COMPUTED])
    return exit_code([verdict])


def check(options: Namespace) -> int:
    found = identities.check(options.identity, options.where, options.time_limit)
    if options.json:
        print(json.dumps({k: x for k, x in asdict(found).items() if x is not None}, indent=2))
    else:
        print(f"{found.verdict}: {found.statement}")
        details = {
            "for": ", ".join(found.conditions),
            "rests on": ", ".join(found.depends_on),
            "counterexample": found.counterexample,
            "because": found.reason,
        }
        for label, detail in details.items():
            if detail:
                print(f"  {label} {detail}")
    return {"proved": 0, "refuted": 1, "undecided": 3}[found.verdict]


def formula(options: Namespace) -> int:
    forms = closed_form(options.b, options.d)
    if options.json:
        show = latex if options.latex else str
        print(
            json.dumps(
                {"forms": [{k: show(x) for k, x in vars(form).items()} for form in forms]}, indent=2
            )
        )
        return 0
    for form in forms:
        sides = (form.expected_shortage, form.expected_cycle_length, form.fill_rate)
        if options.latex:
            rows = (
                f"{name} &= {latex(x)}"
                for name, x in zip(("E(T)", "E(K)", r"\beta"), sides, strict=True)
            )
            print(
                f"For ${latex(form.holds_for)}$:",
                r"\begin{align*}",
                " \\\\\n".join(rows),
                r"\end{align*}",
                sep="\n",
            )
        else:
            print(f"For {', '.join(map(text, form.holds_for.args))}:")
            print(
                *(f"  {name} = {x}" for name, x in zip(("E(T)", "E(K)", "β"), sides, strict=True)),
                sep="\n",
            )
    return 0


def generate(options: Namespace) -> int:
    theory, output = load(options.files), options.output
    if any(would_overwrite(output, source) for source in options.files):
        raise BadInput(f"the generated code would overwrite the derivation {output}")
    for claim in theory.claims.values():
        judged(claim, theory)
    if options.files or options.standalone:
        source = modules.public_module(theory, options.standalone)
    else:
        source, output = modules.package_module(), output or modules.CHECKED_IN
        if output == modules.CHECKED_IN and output.read_text(encoding="utf-8") == source:
            print(f"{output} is up to date", file=sys.stderr)
            return 0
    with writing(output) as stream:
        stream.write(source)
    if output:
        print(f"Wrote {output}", file=sys.stderr)
    return 0
