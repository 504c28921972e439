"""`--only COLUMN=VALUE`: keeping some of a file's rows."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from rss_exact.errors import BadInput, unknown
from rss_exact.files.notes import listed
from rss_exact.files.records import Cells, as_shown

MOST_VALUES = 50  # that are remembered for a message


def _plain(text: str) -> str:
    return " ".join(text.split()).casefold()


class Only:
    """Values of one column are alternatives, and several columns must all agree.

    It may serve two files. A column has to be in one of them.
    """

    def __init__(self, words: Sequence[str] = ()) -> None:
        self.wanted: dict[str, set[str]] = defaultdict(set)
        for heading, sign, value in (word.partition("=") for word in words):
            if not sign or not heading.strip():
                raise BadInput("write --only COLUMN=VALUE")
            self.wanted[_plain(heading)].add(_plain(value))
        self._headings: list[str] = []
        self._seen: dict[str, dict[str, None]] = {}
        self._missed: dict[str, set[str]] = {}

    def places(self, header: Cells) -> dict[int, str]:
        """A column without a heading goes by its number."""
        names = (_plain(heading) or str(n) for n, heading in enumerate(header, 1))
        return {n: name for n, name in enumerate(names) if name in self.wanted}

    def test(self, header: Cells) -> Callable[[Cells], bool]:
        self._headings += header
        if not (places := self.places(header)):
            return lambda _: True
        for name in places.values():
            self._missed.setdefault(name, {*self.wanted[name]})

        def is_wanted(cells: Cells) -> bool:
            found = True
            for n, name in places.items():
                value = as_shown(cells[n]) if n < len(cells) else ""
                if len(seen := self._seen.setdefault(name, {})) < MOST_VALUES:
                    seen[value] = None
                self._missed[name].discard(_plain(value))
                found &= _plain(value) in self.wanted[name]
            return found

        return is_wanted

    def require_rows(self) -> None:
        for name, values in self._missed.items():
            if values:
                there = listed(self._seen.get(name, {}))
                raise BadInput(f"no row has {min(values)!r} under {name!r}; there are {there}")

    def require_columns(self) -> None:
        if stray := self.wanted.keys() - self._missed.keys():
            raise unknown("column in --only", min(stray), self._headings)
        self.require_rows()
