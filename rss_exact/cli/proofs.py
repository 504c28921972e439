"""show, lemmas, formula and generate."""

import json
import sys
from argparse import Namespace

from rss_exact.audit import COMPUTED
from rss_exact.cli.options import seconds
from rss_exact.cli.verification import describe
from rss_exact.codegen import modules
from rss_exact.codegen.python_functions import CHECKED_IN
from rss_exact.derive import Theorem
from rss_exact.errors import BadInput, unknown
from rss_exact.proof.claims.files import load
from rss_exact.proof.claims.lemmas import mentioning
from rss_exact.proof.claims.presentation import Derivation
from rss_exact.proof.claims.verification import judged
from rss_exact.proof.findings import exit_code
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.printing import escaped, latex, text
from rss_exact.proof.theory import Claim, paper
from rss_exact.system.output import would_overwrite, writing
from rss_exact.values.closed_forms import closed_form


def show(options: Namespace) -> int:
    words = [options.id, *options.files]
    if options.id.endswith(".py") and options.files:  # `show FILE.py ID` is as natural
        words.sort(key=lambda word: word.endswith(".py"))
    claim_id, theory = words[0], load(words[1:])
    claims = {**paper().claims, **theory.claims}
    if claim_id in claims:
        verdict, steps = (
            judged(claims[claim_id], theory, seconds(options)),
            Derivation(claims[claim_id]),
        )
        print(steps.latex() if options.latex else steps)
    elif claim_id in COMPUTED:
        verdict = COMPUTED[claim_id].run(False)
        account = f"{describe(verdict)}\n\nRests on: {', '.join(verdict.depends_on)}"
        print(escaped(account) if options.latex else account)
    else:
        raise unknown("claim", claim_id, [*claims, *COMPUTED])
    return exit_code([verdict])


def lemmas(options: Namespace) -> int:
    words = sorted(options.words, key=lambda word: word.endswith(".py"))
    word = words.pop(0) if words and not words[0].endswith(".py") else None
    theory = load(words)
    for claim in theory.claims.values():
        judged(claim, theory, seconds(options))
    found = list(mentioning(word, {**paper().claims, **theory.claims}.values()))
    if options.json:
        listed = [_listed(claim, theorem) for claim, theorems in found for theorem in theorems]
        print(json.dumps({"lemmas": listed}, indent=2))
        return 0
    for claim, theorems in found:
        print(f"{claim.id}: {claim.title}" + " (assumed)" * bool(claim.trust))
        print(*(f"  [{claim.theorems.index(e)}] {e}" for e in theorems), sep="\n")
    if not found:
        print(f"No theorem mentions {word!r}", file=sys.stderr)
    return 0


def _listed(claim: Claim, theorem: Theorem) -> dict[str, object]:
    with naming([theorem.statement, *theorem.conditions]):
        return {
            "id": claim.id,
            "index": claim.theorems.index(theorem),
            "title": claim.title,
            "statement": text(theorem.statement),
            "conditions": [text(condition) for condition in theorem.beside],
        }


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
            print(form._repr_latex_())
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
        judged(claim, theory, seconds(options))
    if options.files or options.standalone:
        source = modules.public_module(theory, options.standalone)
    else:
        source, output = modules.package_module(), output or CHECKED_IN
        if output == CHECKED_IN and output.read_text(encoding="utf-8") == source:
            print(f"{output} is up to date", file=sys.stderr)
            return 0
    with writing(output) as stream:
        stream.write(source)
    if output:
        print(f"Wrote {output}", file=sys.stderr)
    return 0
