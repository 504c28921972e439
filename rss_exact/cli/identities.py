"""check. The mathematics is loaded by the process that does the work."""

import json
from argparse import Namespace
from dataclasses import asdict

from rss_exact.proof.identities import checking


def check(options: Namespace) -> int:
    found = checking.check(options.identity, options.where, options.time_limit, model=options.model)
    if options.json:
        print(json.dumps({k: x for k, x in asdict(found).items() if x is not None}, indent=2))
    else:
        assuming = f", assuming {', '.join(found.assumes)}" if found.assumes else ""
        print(f"{found.verdict}{assuming}: {found.statement}")
        details = {
            "for": ", ".join(found.conditions),
            "with": ", ".join(found.constants or ()),
            "rests on": ", ".join(found.depends_on),
            "sides enclosed at": found.tried_at
            and f"{found.tried_at} point{'s' * (found.tried_at > 1)}",
            "counterexample": found.counterexample,
            "because": found.reason,
            "note:": "; ".join(found.notes),
        }
        for label, detail in details.items():
            if detail:
                print(f"  {label} {detail}")
    return {"proved": 0, "refuted": 1, "undecided": 3}[found.verdict]
