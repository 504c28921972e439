"""A workbook's cell as its sheet shows it, as far as that loses no digit."""

import re
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import Any

from rss_exact.files.records import Shown

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|\[[A-Za-z]+\]|[_*].|(General|.)')


def shown(value: Any, code: str) -> Shown:
    if isinstance(value, int | float) and not isinstance(value, bool):
        text = str(value) if code in ("General", "@") else _formatted(Decimal(str(value)), code)
        plain = str(value)
    else:
        plain = str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)
        is_iso = code.replace("\\", "").lower().startswith("yyyy-mm-dd")
        text = plain if is_iso or isinstance(value, bool) else None
    cell = Shown(text or plain)
    cell.value, cell.code, cell.applied = value, code, text is not None
    return cell


@cache
def _tokens(code: str) -> list[tuple[bool, str]]:
    """Of the format's first section: whether each is literal, and its text."""
    found = []
    for token in _TOKEN.finditer(code):
        if token[4] == ";":
            break
        literal = token[4] is None or token[4] in " -+()$€£¥:"
        found.append((literal, next(filter(None, token.groups()), "")))
    return found


def _formatted(number: Decimal, code: str) -> str | None:
    tokens = _tokens(code)
    pattern = "".join(text for literal, text in tokens if not literal)
    form = re.fullmatch(r"([#0]+(?:,[#0]+)*)(?:\.(0*)(#*))?(%?)", pattern)
    if pattern == "General" and number >= 0:
        return "".join(text if literal else str(number) for literal, text in tokens)
    if not form or number < 0 and ";" in code:
        return None
    lead, fixed, optional, percent = form.groups("")
    whole, _, decimals = format(abs(number).scaleb(2 * len(percent)).normalize(), "f").partition(
        "."
    )
    if len(decimals) > len(fixed + optional):
        return None
    whole = whole.lstrip("0").zfill(lead.count("0"))
    digits = [*(f"{int(whole):,}" if "," in lead and whole else whole)]
    # Digits fill the places before the point from the right; the first place takes what is left.
    parts, places, after = [], len(lead), len(pattern) - len(lead) - len(percent)
    for literal, text in reversed(tokens):
        if literal or text == "%":
            parts.append(text)
        elif after:
            after -= 1
            parts.append("" if after else f".{decimals.ljust(len(fixed), '0')}")
        else:
            places -= 1
            parts.append("".join(digits[-1:] if places else digits))
            digits = digits[:-1]
    return "-" * (number < 0) + "".join(reversed(parts)).strip()
