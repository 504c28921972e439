"""One term as a Python expression over an arithmetic `ar`."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from keyword import iskeyword

from rss_exact import runtime
from rss_exact.errors import BadInput
from rss_exact.numeric.special_functions import SPECIAL
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.function_table import PI, TABLE, Abs, F, cos, exp, f, gamma, log, sin, v
from rss_exact.proof.kernel.polynomials import cancelled
from rss_exact.proof.kernel.terms import (
    CLOSED, HALF, ONE, Condition, Conditions, Function, Term, is_defined, is_integer, operands,
    split_coefficient, split_power, subterms, unfold,
)  # fmt: skip
from rss_exact.proof.language.conditions import essential
from rss_exact.proof.language.sympy_functions import FAMILIES
from rss_exact.proof.language.vocabulary import TYPED, alpha, cut, surplus

PRIMITIVES = (f, F, v, surplus, cut, alpha)
RESERVED = {*"abs all ar digits int len map range sum zip".split(), *runtime.__all__}  # noqa: SIM905
SUM, PRODUCT, ATOM = range(3)  # how tightly an expression binds
OPERATORS = {"=": "==", "≠": "!=", "<": "<", "≤": "<="}


def refusal(cause: str) -> BadInput:
    return BadInput(f"cannot generate code: {cause}")


def is_rational(term: Term) -> bool:
    """Whether its value is an exact rational whenever those of its symbols are."""
    if term.head in ("number", "symbol") or term.head in FAMILIES:
        return True
    if term.head == "Sum":
        return all(map(is_rational, term.args))
    plain = term.head in ("+", "*", Abs) or term.head == "^" and is_integer(term.args[1])
    if is_defined(term) and term.head not in PRIMITIVES:
        return is_rational(unfold(term))
    return plain and all(map(is_rational, term.args))


def _complement(term: Term) -> tuple[Term, str, tuple[Term, ...]] | None:
    """c, g and x, if the term is c·(1 - h(x)) and the table has g = 1 - h."""
    if term.head != "+" or len(term.args) != 2:
        return None
    scale, rest = sorted(term.args, key=lambda part: part.head != "number")
    count, call = split_coefficient(rest)
    name = SPECIAL[call.head.name].complement if call.head in TABLE else None
    if not name or scale.head != "number":
        return None
    if count == scale.value and TABLE[call.head].odd:
        return scale, name, (-call.args[0],)
    return (scale, name, call.args) if count == -scale.value else None


class Printer:
    """Prints the terms of one theorem, and notes the names that they use. Binders are added by
    a subclass. Within an integral, what depends on its variable is a curve and not a number."""

    def __init__(
        self, given: Conditions, terms: Sequence[Term], evaluators: Mapping[Function, str]
    ) -> None:
        self.given = self.outermost = given
        self.evaluators, self.moving = evaluators, frozenset[Term]()
        parts = {part for term in terms for part in subterms(term, deep=True)}
        self.taken = {part.value for part in parts if part.head == "symbol"}
        self.taken |= {part.head.name for part in parts if part.head in FAMILIES}
        self.locals: dict[str, str] = {}  # source -> name
        self.used: set[str] = set()

    def guard(self, conditions: Conditions) -> str:
        # A condition with a sum or a quotient may need the plainer ones to hold.
        ordered = sorted(essential(conditions), key=lambda c: not (c.left - c.right).total)
        with self.under(frozenset(self.given | conditions)):
            return " and ".join(map(self._condition, ordered))

    def _condition(self, condition: Condition) -> str:
        relation, left, right = condition
        if relation == "integer":
            return f"{self.exact(left - right, ATOM)}.denominator == 1"
        if right.free and not left.free and relation in "<≤":
            return f"{self.exact(right)} {OPERATORS[relation].replace('<', '>')} {self.exact(left)}"
        return f"{self.exact(left)} {OPERATORS[relation]} {self.exact(right)}"

    def exact(self, term: Term, binding: int = SUM) -> str:
        """Conditions and indices are compared exactly, so they must be rational."""
        if not is_rational(term):
            raise refusal(f"{term} must be rational in the parameters")
        return self.print(term, binding)

    def integer(self, term: Term) -> str:
        return str(term) if is_integer(term) else f"int({self.exact(term)})"

    def number(self, term: Term) -> str:
        """Never a plain int, whose quotients would be floats."""
        return f"ar.ratio({term})" if is_integer(term) else self.print(term)

    def call(self, name: str, arguments: Sequence[Term], *more: str) -> str:
        self.used.add(name)
        return f"{name}({', '.join(['ar', *map(self.number, arguments), *more])})"

    def print(self, term: Term, binding: int = SUM) -> str:
        source, own = self._written(term)
        return f"({source})" if own < binding else source

    def _written(self, term: Term) -> tuple[str, int]:
        head = term.head
        if is_integer(term):
            return str(term), ATOM if term.value >= 0 else SUM
        if head == "number":
            return f"ar.ratio({term.value.p}, {term.value.q})", ATOM
        if head == "symbol":
            return self.name(term.value), ATOM
        if head == "+" and (other := _complement(term)) and other[0] is not ONE:
            return f"{self.print(other[0], ATOM)}*{self._named(term, *other[1:])}", PRODUCT
        if head == "+" and not other:
            parts = sorted(
                map(self.print, term.args), key=lambda x: (x[0] == "-", x[0].isdigit(), x)
            )
            return " + ".join(parts).replace(" + -", " - "), SUM
        if head == "*" or split_power(term)[1] not in (0, 1):
            return self._product(term)
        is_binder = head in CLOSED
        return self.binder(term) if is_binder else self._atom(term), ATOM

    def _product(self, term: Term) -> tuple[str, int]:
        scale, rest = split_coefficient(term)
        above, below = list[str](), list[str]()
        for base, times in map(split_power, operands(rest, "*")):
            base, times = (base, times) if times else (base**0, 1)
            source = f"ar.ratio({base})" if is_integer(base) else self.print(base, ATOM)
            (above if times > 0 else below).append(source + f"**{abs(times)}" * (abs(times) > 1))
        if not above or abs(scale.p) != 1:
            above.append(str(abs(scale.p)))
        below += [str(scale.q)] * (scale.q != 1)
        top, bottom = ("*".join(sorted(x, key=lambda y: ("(" in y, y))) for x in (above, below))
        quotient = top + (f"/({bottom})" if below[1:] else f"/{bottom}" if below else "")
        return ("-" + quotient, SUM) if scale < 0 else (quotient, PRODUCT)

    def _atom(self, term: Term) -> str:
        if other := _complement(term):
            return self._named(term, *other[1:])
        return self._named(term, getattr(term.head, "name", term.head), term.args)

    def _named(self, term: Term, name: str, args: Sequence[Term]) -> str:
        head = name if term.head == "+" else term.head
        is_special = (
            name in SPECIAL and bool(SPECIAL[name].ball) and head in (name, TYPED.get(name))
        )
        if head in TABLE and TABLE[head].values and not is_special:
            return self._by_cases(term)
        if term is PI:
            return "ar.pi()"
        if head in FAMILIES:
            self.used.add("member")
            return f"member({self.name(name)}, {self.integer(args[0])}, {name!r})"
        if term.free & self.moving and (is_special or head is surplus or not is_defined(term)):
            return self._curve(term, name, args)
        if head == "^":
            return f"ar.power({self.print(args[0])}, {self.print(args[1])})"
        if head == "Q" or head in PRIMITIVES and not term.free & self.moving:
            if all(map(is_rational, args)):
                return self.call(name, args)
            if head in (cut, alpha):
                raise refusal(f"the arguments of {term} must be rational in the parameters")
            return self.call("at_balls", args, repr(name))
        if head in (cos, sin) and is_rational(turns := cancelled(args[0] / PI)):
            roots = self.number(turns if head is sin else turns - HALF)  # no ball shows a 0
            wave = f'ar.call("{name}", {self.print(args[0])})'
            return f"(ar.ratio(0) if ({roots}).denominator == 1 else {wave})"
        if head in (exp, log, cos, sin):
            return f'ar.call("{name}", {self.print(args[0])})'
        if is_special:
            self.used.add("special")
            return f"special(ar, {name!r}, {', '.join(map(self.number, args))})"
        if head in self.evaluators and all(map(is_rational, args)) and not term.free & self.moving:
            return self.call(self.evaluators[term.head], args)
        if is_defined(term):
            return self.print(unfold(term), ATOM)
        if head is gamma:
            return f'ar.call("exp", ar.call("lgamma", {self.print(args[0])}))'
        if head is Abs:
            return f"abs({self.number(args[0])})"
        raise refusal(f"{term} has no evaluator, and is not a `family`")

    def _by_cases(self, call: Term) -> str:
        """The formula that applies; if that depends on the parameters, the runtime chooses it."""
        if formula := settled(call, self.given):
            return f"({self.number(formula)})"
        if call.free & self.moving:
            raise refusal(f"no one formula gives {call} on the whole range of the integral")
        self.used.add("special")
        return f"special(ar, {call.head.name!r}, {', '.join(map(self.number, call.args))})"

    def _curve(self, term: Term, name: str, args: Sequence[Term]) -> str:
        if term.head not in ("+", "^", *TYPED.values()):
            raise refusal(f"{term} is not known as a function of the variable of integration")
        self.used.add("curve")
        return f"curve({name.replace('Abs', 'abs')!r}, {', '.join(map(self.number, args))})"

    def binder(self, term: Term) -> str:
        raise refusal(f"work out {term} in the derivation")

    def name(self, wanted: str) -> str:
        name = wanted.replace("'", "_")
        if not name.isidentifier():
            raise refusal(f"the symbol {wanted!r} is not a Python name")
        taken = iskeyword(name) or name in RESERVED or name in self.evaluators.values()
        if (name := name + "_" * taken) != wanted and name in self.taken:
            raise refusal(f"{wanted} and {name} would be one name")
        return name

    @contextmanager
    def under(self, given: Conditions, *moving: Term) -> Iterator[None]:
        outer = self.given, self.moving
        self.given, self.moving = given, self.moving | set(moving)
        try:
            yield
        finally:
            self.given, self.moving = outer

    def local(self, hint: str, source: str) -> str:
        """A name for a value, unless it may depend on a bound variable."""
        if self.given is not self.outermost:
            return source
        if source not in self.locals:
            self.locals[source] = self.fresh(hint)
        return self.locals[source]

    def fresh(self, hint: str) -> str:
        names = (f"{hint}{number if number > 1 else ''}" for number in count(1))
        name = next(name for name in names if name not in self.taken | RESERVED)
        self.taken.add(name)
        return name
