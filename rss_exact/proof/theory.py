"""Claims, in the order in which they are made, and the files that make them."""

import importlib
import pkgutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from typing import Any

from rss_exact.errors import BadInput, unknown
from rss_exact.proof.kernel.facts import Fact
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.theorems import Theorem

Proof = Callable[[], Theorem | Sequence[Theorem]]
_positions = count()
_proving: ContextVar["Claim | None"] = ContextVar("proving", default=None)

# While a failed proof is run again to learn what it claims, a chain that fails is entered here, by
# its statement and conditions, and gives a stand-in. No verdict accepts one, as it is not declared.
DRAFTS: ContextVar[dict[tuple, Rejected] | None] = ContextVar("drafts", default=None)


class Unproved(Rejected):
    """A proof leans on a claim whose own proof failed."""

    def _render_traceback_(self) -> list[str]:
        """What IPython shows in place of a traceback."""
        return [f"{self}: {self.__cause__}"]


class Circular(Unproved):
    """A proof leans on its own claim."""


class _Stated:
    """However a theorem was fetched, it has its parts."""

    _only: Any

    @property
    def statement(self) -> Any:
        return self._only.statement

    @property
    def lhs(self) -> Any:
        return self._only.lhs

    @property
    def rhs(self) -> Any:
        return self._only.rhs

    @property
    def conditions(self) -> frozenset:
        return self._only.conditions


@dataclass(eq=False)
class Claim(_Stated):
    """One statement of a paper: one theorem, or one for each case. It is proved on first use."""

    id: str
    title: str
    proof: Proof
    trust: str | None = None  # why an assumed claim is assumed: "model", "definition", ...
    position: int = field(default_factory=lambda: next(_positions))
    _outcome: tuple[Theorem, ...] | Exception | None = field(default=None, repr=False)

    def outcome(self) -> tuple[Theorem, ...] | Exception:
        if self._outcome is None:
            self._outcome = Circular("the proof of {} uses itself", self.id)
            try:
                self._outcome = self.prove()
            except Exception as failure:  # a user's proof is Python, and may raise anything
                self._outcome = failure
            except BaseException:
                self._outcome = None
                raise
            else:
                for theorem in self._outcome:
                    OWNERS.setdefault(theorem.fact, self)
        return self._outcome

    @property
    def is_built_in(self) -> bool:
        return _PAPER.claims.get(self.id) is self

    @property
    def is_extra(self) -> bool:
        """Whether a verdict that rests on this assumed claim has to name it."""
        return not self.is_built_in or self.trust == "unchecked"

    def give_up(self, failure: Exception) -> None:
        self._outcome = self._outcome or failure

    def prove(self, drafts: dict[tuple, Rejected] | None = None) -> tuple[Theorem, ...]:
        """Run the proof afresh."""
        token, drafting = _proving.set(self), DRAFTS.set(drafts)
        try:
            result = self.proof()
        finally:
            _proving.reset(token)
            DRAFTS.reset(drafting)
        found = tuple(result) if isinstance(result, list | tuple) else (result,)
        if not found or not all(isinstance(part, Theorem) for part in found):
            raise Rejected("a proof must return theorems; end each chain with .qed()")
        return found

    @property
    def theorems(self) -> tuple[Theorem, ...]:
        if isinstance(outcome := self.outcome(), Exception):
            kind = Circular if isinstance(outcome, Circular) else Unproved
            raise kind("it rests on {}, which is not proved", self.id) from outcome
        return outcome

    def __getitem__(self, index: int) -> "Part":
        return Part(self, index)

    def __iter__(self) -> Iterator["Part"]:
        return (Part(self, index) for index in range(len(self.theorems)))

    @property
    def stated(self) -> tuple[Theorem, ...]:
        """For a draft, stand-ins will do for those of a proof that failed."""
        has_failed = isinstance(outcome := self.outcome(), Exception)
        is_draft = DRAFTS.get() is not None and not isinstance(outcome, Circular)
        return self.prove({}) if has_failed and is_draft else self.theorems

    @property
    def _only(self) -> Theorem:
        if (found := self.stated)[1:]:
            raise BadInput(f"{self.id} has {len(found)} theorems; choose one, as in [0]")
        return found[0]

    def __repr__(self) -> str:
        found = self.outcome()
        lines = [f"not proved: {found}"] if isinstance(found, Exception) else map(repr, found)
        return "\n".join([f"{self.id}: {self.title}", *lines])

    def _repr_latex_(self) -> str | None:
        if isinstance(found := self.outcome(), Exception):
            return found._repr_latex_() if hasattr(found, "_repr_latex_") else None
        return "\n\n".join(theorem._repr_latex_() for theorem in found)


@dataclass(frozen=True)
class Part(_Stated):
    """One theorem of a claim that has several."""

    claim: Claim
    index: int

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def theorems(self) -> tuple[Theorem, ...]:
        return (self.claim.theorems[self.index],)

    @property
    def _only(self) -> Theorem:
        return self.claim.stated[self.index]

    def __repr__(self) -> str:
        return repr(self._only)

    def _repr_latex_(self) -> str:
        return self._only._repr_latex_()


@dataclass
class Theory:
    """What a set of derivation files declares."""

    claims: dict[str, Claim] = field(default_factory=dict)
    evaluators: dict[str, Any] = field(default_factory=dict)

    def add(self, claim: Claim) -> Claim:
        # A file may reuse a name, so that a lemma added to the paper breaks no file; not a number.
        if claim.id in self.claims or claim.id in _PAPER.claims and claim.id[0].isdigit():
            raise BadInput(f"there is already a claim with the id {claim.id!r}")
        self.claims[claim.id] = claim
        return claim


OWNERS: dict[Fact, Claim] = {}
_PAPER = Theory()
_collecting: ContextVar[Theory | None] = ContextVar("collecting", default=None)


def current() -> Theory:
    """Where new claims go. Outside a file, as in a notebook, only their author keeps them."""
    return _collecting.get() or Theory()


@contextmanager
def collecting(theory: Theory) -> Iterator[Theory]:
    token = _collecting.set(theory)
    try:
        yield theory
    finally:
        _collecting.reset(token)


@cache
def paper() -> Theory:
    """The built-in derivations: the topics that the package lists, then any other module in it."""
    package = importlib.import_module("rss_exact.derivations")
    modules = [module.name for module in pkgutil.iter_modules(package.__path__)]
    with collecting(_PAPER):
        for name in dict.fromkeys([*package.TOPICS, *modules]):
            importlib.import_module(f"{package.__name__}.{name}")
    return _PAPER


def theorem(claim_id: str) -> Claim:
    """The claim with this id, from the paper or from earlier in the same file."""
    known = {**_paper_so_far().claims, **current().claims}
    if claim_id not in known:
        raise unknown("claim", claim_id, known)
    return known[claim_id]


def library(claim_id: str) -> tuple[Fact, ...]:
    """A lemma for a tactic. A proof sees only earlier claims, so no search can run in a circle."""
    found, asking = _paper_so_far().claims.get(claim_id), _proving.get()
    if found is None or asking and asking.is_built_in and found.position >= asking.position:
        return ()
    return tuple(theorem.fact for theorem in found.theorems)


def is_proving_the_paper() -> bool:
    return (claim := _proving.get()) is not None and claim.is_built_in


def is_anything_assumed() -> bool:
    """By a user, in this process."""
    return any(claim.trust and not claim.is_built_in for claim in OWNERS.values())


def _paper_so_far() -> Theory:
    return _PAPER if _collecting.get() is _PAPER else paper()
