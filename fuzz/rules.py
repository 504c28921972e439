"""The kernel's rules on random arguments. Whatever they accept, the oracle must find true."""

import re
from collections.abc import Callable
from contextlib import suppress
from random import Random

from fuzz.statements import ALGEBRA, ORDER, filled, listed
from fuzz.verdicts import flaw, typed
from rss_exact.errors import BadInput
from rss_exact.proof.identities.parser import Reader
from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import TABLE, Abs
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import factored
from rss_exact.proof.kernel.terms import (
    NEGATIVE_OO, ONE, OO, ZERO, Approach, Condition, Range, Rejected, Term, equal, integer, replace,
    symbol, unbind,
)  # fmt: skip

a, c, j, k, m, n, u, x, y = map(symbol, "acjkmnuxy")
LAWS = listed(ALGEBRA + ORDER)
BINDERS = [
    "Sum(T,(j,I,N))", "Sum(T,(j,I,oo))", "Sum(T,(j,-oo,N))", "Sum(T,(j,1,2*j-10))",
    "Integral(G,(u,L,H))", "Integral(G,(u,L,oo))", "Integral(G,(u,-oo,H))",
]  # fmt: skip
MAPS = listed("k^2; k^3; 1/k; exp(k); -log(k); k/(1-k); k^a; sqrt(k); Abs(k); k^3-k; sin(k); k^y")
MOVING = listed("""
Sum(T*exp(-j*u),(j,1,oo)); Sum(T*u/(u+j),(j,1,oo)); Sum(u/(u+j)^2,(j,1,oo)); Sum(T*u^j,(j,I,N))
Integral(G[u=t]*exp(-u*t),(t,0,1)); Integral(u*exp(-u*t),(t,0,oo)); Integral(G[u=t],(t,L,u))
Integral(Q[u=t],(t,u,2*u)); Integral(Q[u=t],(t,u,1)); Integral(G[u=t]*exp(-u*t),(t,u,1+u))
""")
NESTED = ["Sum(T*Integral(G*u^j,(u,L,H)),(j,I,N))", "Sum(Sum(T*y^k,(k,0,j)),(j,I,oo))"]
NESTED += ["Sum(Sum(T*y^k,(k,0,N)),(j,I,oo))"]


def _context(random: Random) -> Context:
    ranges = [[z > 0, z > 0, z >= 0, z > 1, z < 0, equal(z, 0), z > -1] for z in (a, c, x, y)]
    ranges += [[z >= 1, z >= 0, z >= 10] for z in (m, n)] + [[integer(n)], [integer(m)]]
    ranges += [[integer(j), j >= 10, u > 0, x < y]]
    return Context(frozenset(random.choice(each) for each in ranges if random.random() < 0.85))


def application(random: Random) -> Fact:
    given = _context(random)

    def term(*patterns: str) -> Term:
        reader = Reader(filled(random.choice(patterns), random, 1))
        return reader.term(reader.tree())

    def sign(body: Term, within: Context) -> Fact:
        return rules.compare(Condition(random.choice("<≤"), ZERO, body), within)

    def both_ways(body: Term) -> Fact:
        question = term("A") > 0
        then, otherwise = (sign(body, given.supposing(z)) for z in (question, question.negated))
        return rules.cases(question, then, otherwise, given)

    def reflexive(body: Term, within: Context = given) -> Fact:
        return rules.algebra(body, body, within)

    def swapped(outer: Term) -> Fact:
        parts = (outer.args[0], *outer.args[0].args)
        return rules.interchange(outer, next((z for z in parts if z.height), outer), given)

    def inductively(gap: Term) -> Fact:
        steps, ratio = Range("Sum", n, term("I"), random.choice([OO, m])), term("A", "N", "-1")
        onward = given.within(steps)
        if random.random() < 0.3:
            base, step = reflexive(ZERO), reflexive(ZERO, onward)
            return rules.induction(equal(gap, 0), steps, ratio, base, step, given)
        base = sign(normal(replace(gap, {n: steps.lo}), given.conditions), given)
        step = sign(normal(replace(gap, {n: n + 1}) - ratio * gap, onward.conditions), onward)
        goal = Condition(random.choice("<≤"), ZERO, gap)
        return rules.induction(goal, steps, ratio, base, step, given)

    def absolutely(body: Term) -> Fact:
        """Fubini's theorem, for a series whose terms are written as integrals."""
        outer, inner = Range("Sum", j, ONE, OO), Range("Integral", u, ZERO, ONE)
        size = rules.fundamental(inner, Abs(body) * u**j / j, within := given.within(outer))
        core = body * u ** (j - 1)
        same = rules.algebra(inner.of(Abs(core)), size.rhs, within, size)
        known = given.knowing(rules.termwise(outer, same, given))
        plain = rules.fundamental(inner, body * u**j / j, within)
        value = rules.termwise(
            outer, rules.algebra(inner.of(core), plain.rhs, within, plain), given
        )
        return rules.interchange(value.lhs, inner.of(core), known.knowing(value))

    def limitwise(body: Term) -> Fact:
        bound = sign(body, rules.near(way, given, body))
        limits = (rules.limit(way.of(side), given) for side in (ZERO, body))
        return rules.limitwise(way, bound, given.knowing(*limits))

    def squeezed(body: Term) -> Fact:
        close, size = rules.near(way, given, body), term("Abs(G)", "1/u", "Abs(u)")
        below, above = (rules.compare(z, close) for z in (-size <= body, body <= size))
        first, last = (rules.limit(way.of(side), given) for side in (-size, size))
        return rules.squeeze(below, above, first, last, given)

    way = Approach(u, random.choice([OO, NEGATIVE_OO, ZERO, term("L")]), random.choice([-1, 0, 1]))
    head = random.choice(list(TABLE))
    first = [term("P") for _ in head.parameters[1:]]
    integral, old = term(*BINDERS[4:]), term(*MAPS)
    new_ends = random.choice([NEGATIVE_OO, -ONE, ZERO]), random.choice([ONE, OO, x])
    over, body = unbind(binder := term(*BINDERS))
    plain = term(*re.split("==|[<>]=?", random.choice(LAWS)))
    moves: list[Callable[[], Fact]] = [
        lambda: rules.fundamental(over, body, given),
        lambda: rules.fundamental(over, body, given),
        lambda: rules.fundamental(Range("Integral", x, term("0", "-1"), ONE), term("M"), given),
        lambda: rules.limit(Approach(x, way.point, way.side).of(term("M")), given),
        lambda: rules.differentiate(reflexive(term("M")), x, given),
        lambda: rules.split(binder, term("L", "H", "N", "I"), given),
        lambda: rules.collapse(binder, given),
        lambda: rules.summand(binder, given),
        lambda: rules.linearity(over, [(term("A", "G"), body), (ONE, term("G", "T"))], given),
        lambda: rules.change_variable(binder, k, term("A", "1", "-1") * k + term("I", "L"), given),
        lambda: rules.termwise(over, sign(body, given.within(over, body)), given),
        lambda: rules.blocks(binder, term("N"), k, symbol("i"), given),
        lambda: swapped(term(*NESTED)),
        lambda: rules.define(term("rf(P,N)", "erf(A)", "Max(A,B)", "lowergamma(P,A)"), given),
        lambda: rules.differentiate(reflexive(term("D")), x, given),
        lambda: rules.instantiate(sign(term("A"), _context(random)), {x: term("A")}, given),
        lambda: rules.instantiate(reflexive(binder), {x: over.var, n: term("N")}, given),
        lambda: rules.rewrite(reflexive(binder), given, rules.compare(equal(x, 0), given)),
        lambda: rules.flip(reflexive(term("A"), _context(random)), given),
        lambda: rules.monotone(head(*first, term("A")), head(*first, term("A")), given),
        lambda: rules.substitute(integral, Range("Integral", k, *new_ends), old, given),
        lambda: rules.limit(way.of(term("G")), given),
        lambda: rules.limit(way.of(term("G*G", "G+G")), given),
        lambda: limitwise(term("G")),
        lambda: squeezed(term("G")),
        lambda: rules.dominated(way.of(term(*MOVING)), given),
        *[lambda: rules.algebra(plain, normal(plain, given.conditions), given)] * 6,
        *[lambda: rules.algebra(plain, factored(plain), given)] * 2,
        *[lambda: rules.compare(Condition(random.choice("<≤"), plain, term("A")), given)] * 4,
        lambda: both_ways(term("A")),
        lambda: inductively(term("0^n", "n*(n-1)*0^n", "0/n", "n - Abs(n)")),
        lambda: inductively(term("x^n", "(-1)^n", "2^n - n", "5 - n", "x^n - 1", "n*y", "1/n")),
        lambda: absolutely(term("T", "(-1)^j*T", "y^j", "(-1)^j")),
    ]
    return random.choice(moves)()


def hunt(random: Random) -> tuple[str, str | None]:
    with suppress(Rejected, BadInput):
        fact = application(random)
        names = sorted(str(var).replace("'", "_") for var in fact.free)
        conditions = [typed(str(condition)) for condition in fact.conditions]
        found = flaw(typed(str(fact.statement)), names, sorted(conditions))
        return "accepted", found and f"{fact.rule} gives {fact}: {found}"
    return "rejected", None
