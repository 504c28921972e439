"""The mathematics that the kernel takes for granted, entered by the code that uses it.

`verify --verbose` prints this list, so the trusted base cannot fall behind the code.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

Code = TypeVar("Code", bound=Callable)


class Lemma(NamedTuple):
    name: str
    hypotheses: tuple[str, ...]
    code: Callable  # its docstring is the statement

    def __str__(self) -> str:
        statement = " ".join((self.code.__doc__ or "").split())
        needs = f" Hypotheses: {'; '.join(self.hypotheses)}." * bool(self.hypotheses)
        return f"{self.name}: {statement}{needs}"


LEMMAS: list[Lemma] = []


def trusted(name: str, *hypotheses: str) -> Callable[[Code], Code]:
    """Enter a function whose docstring states what it takes for granted."""

    def entered(code: Code) -> Code:
        LEMMAS.append(Lemma(name, hypotheses, code))
        return code

    return entered
