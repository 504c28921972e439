"""The reference values of one row."""

from rss_exact.cases.rows import Row
from rss_exact.numeric.precision import bits_for
from rss_exact.values import quantities


def reference_values(
    names: tuple[str, ...], digits: int, backend: str, row: Row, memo: dict
) -> list[str]:
    if not row.case:
        return [""] * len(names)
    found = quantities.values(names, row.case, bits_for(digits), backend, memo)
    return list(quantities.decimals(found, digits).values())
