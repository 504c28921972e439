"""Random statements: laws with random terms put in, so that they are true, false or undefined."""

import re
from random import Random
from typing import NamedTuple


class Statement(NamedTuple):
    text: str
    where: tuple[str, ...]

    def __str__(self) -> str:
        return f"check '{self.text}'" + "".join(f" --where '{item}'" for item in self.where)


# A, B, C are terms, P and R are mostly positive, N and K are mostly whole.
ALGEBRA = """
sqrt(A^2) == A; sqrt(A^2) == -A; sqrt(A^2) == Abs(A); sqrt(A)^2 == A; sqrt(A*B) == sqrt(A)*sqrt(B)
A/A == 1; 0*A == 0; A - A == 0; A^0 == 1; 0^A == 0; 0^N == 0; 1/(1/A) == A; A == A
(A+B)^2 == A^2 + 2*A*B + B^2; (A^2-B^2)/(A-B) == A + B; (A^B)^C == A^(B*C); (A^2)^B == A^(2*B)
A^B*A^C == A^(B+C); (A*B)^C == A^C*B^C; A^(N+1) == A*A^N; A^(N-1)*A == A^N; (A^N)^K == A^(N*K)
(-1)^(2*N) == 1; (-A)^N == (-1)^N*A^N; (A^3)^(1/3) == A; (A^(1/2))^N == A^(N/2); 1^A == 1
log(A*B) == log(A) + log(B); log(A^2) == 2*log(A); log(A^2) == 2*log(Abs(A)); exp(log(A)) == A
log(exp(A)) == A; log(P^A) == A*log(P); exp(A+B) == exp(A)*exp(B); log(A/B) == -log(B/A)
Abs(A) == A; Abs(A*B) == Abs(A)*Abs(B); Abs(A+B) == Abs(A) + Abs(B); Abs(A)^2 == A^2
Max(A,B) + Min(A,B) == A + B; Max(A,0) == A; Min(A,B) == A; Max(A,0) == surplus(0,A)
cos(A+pi/2) == -sin(A); sin(-A) == -sin(A); cos(A+N*pi) == cos(A); cosh(A)^2 - sinh(A)^2 == 1
sin(A+pi/4) == (sin(A)+cos(A))/sqrt(2); cos(A-7*pi/6) == -sqrt(3)*cos(A)/2 - sin(A)/2
gamma(A+1) == A*gamma(A); factorial(N) == N*factorial(N-1); rf(P,2) == P*(P+1)
binomial(N,K) == binomial(N,N-K); binomial(N+1,K) == binomial(N,K) + binomial(N,K-1)
F(P,A) - F(P+1,A) == f(P+1,A); P*f(P+1,A) == A*f(P,A); F(1,A) == 1 - exp(-A); F(P,-A) == 0
v(P,A) - surplus(P,A) == P - A; v(P,-A) == P + A; f(1,A) == exp(-A); F(0,A) == 1; f(P,0) == 0
v(P+1,A) == v(P,A) + 1 - F(P+1,A); lowergamma(P,A) + uppergamma(P,A) == gamma(P)
erf(-A) == -erf(A); F(1/2,A^2) == erf(A); erf(A) + erfc(A) == 1
sin(A+B) == sin(A)*cos(B) + cos(A)*sin(B); cos(2*A) == 1 - 2*sin(A)^2; cos(N*pi) == (-1)^N
sin(A+2*N*pi) == sin(A); tan(A)*cos(A) == sin(A); atan(-A) == -atan(A); tanh(A)*cosh(A) == sinh(A)
uppergamma(A+1,B) == A*uppergamma(A,B) + B^A*exp(-B); uppergamma(1,A) == exp(-A)
rf(A,N+1) == rf(A,N)*(A+N); binomial(A,2) == A*(A-1)/2; binomial(N,N+K) == 0; rf(-N,K) == 0
binomial(-A,K) == (-1)^K*rf(A,K)/factorial(K)
gamma(2*P)*sqrt(pi) == 2^(2*P-1)*gamma(P)*gamma(P+1/2)
gamma(A)*gamma(1-A) == pi/sin(pi*A); atan(A) + atan(1/A) == pi/2; atan(tan(A)) == A
atan(A) + atan(B) == atan((A+B)/(1-A*B)); tan(atan(A)) == A; cos(atan(A)) == 1/sqrt(1+A^2)
sin(A/2) == sqrt((1-cos(A))/2); tan(A/2) == sin(A)/(1+cos(A)); (sqrt(A)+1)^2 == A + 2*sqrt(A) + 1
sqrt(A+1-2*sqrt(A)) == sqrt(A) - 1; (A^(1/3))^3 == A; (A^(1/4)+1)^4 == (sqrt(A)+2*A^(1/4)+1)^2
"""
ORDER = """
A >= 0; A > 0; A <= B; A < B; A*B > 0; A*B >= 0; A/B > 0; A^2 > 0; A^2 >= 0; A^3 >= 0; A^N >= 0
A^B > 0; P^A >= 1; P^A <= 1; N^2 >= N; N >= 1; A + B > A; A^2 + B^2 >= 2*A*B; P + 1/P >= 2
exp(A) >= 1 + A; exp(A) > 1 + A; exp(A) > 1; log(A) <= A - 1; log(A) >= 0; sqrt(A) <= A
Abs(A) >= A; Abs(A) > 0; Max(A,B) >= A; Min(A,B) < B; Abs(A+B) <= Abs(A) + Abs(B); cos(A) < 1
F(P,A) < 1; F(P,A) > 0; F(P,A) <= F(R,A); F(P,A) <= F(P,B); F(P+1,A) < F(P,A); f(P,A) > 0
v(P,A) > 0; v(P,A) >= v(P,B); v(P,A) >= P - A; surplus(P,A) > 0; surplus(P,A) <= surplus(R,B)
erf(A) < erf(B); erfc(A) > 0; sin(A) <= A; cos(A) <= cos(B); sin(A) >= 0; atan(A) < A; A^P <= B^P
sqrt(A+B) <= sqrt(A) + sqrt(B); gamma(P) <= gamma(R); uppergamma(A,B) > 0; binomial(A,K) >= 0
Abs(A-B) >= Abs(A) - Abs(B); rf(A,N) > 0; uppergamma(A,x) >= uppergamma(A,y); A^y < B^y
2^N > N; 2^N >= N^2; factorial(N) <= N^N; (1+A)^N >= 1 + N*A; factorial(N) >= 2^(N-1); cos(A) > -1
A*C <= B*C; A*P <= B*R; A/P <= B/R; P*A + (1-P)*B > 0; A^2 <= B^2; A^3 < B^3; A*B <= 1; A^N < 1
(A+B)^2 < 3; sqrt(A^2+B^2) > A; P*exp(A) >= 1 + A + log(P); P^A <= R^B; A*log(A) >= A - 1
1/A < 1/B; A*B + 1 >= A + B; Abs(A*B) < P; exp(A)*B <= exp(B)*A; N^2 > 2*N + 1; A^N >= -1
binomial(N,K) <= N^K; sin(A) >= 2*A/pi; (A+B)^P <= A^P + B^P; erfc(A) <= exp(-A^2)
"""
# Z is a number whose sign floating point cannot see.
SIGNS = """
sqrt(Z^2) == Z; sqrt(Z^2) == -Z; sqrt(Z^2) == 1; sqrt(Z^2) == -1; Z/Z == 1; 0^Z == 0; F(1,Z) == 0
sqrt(Z)^2 == Z; f(2,Z) == 0; v(a,Z) == a - Z; Abs(Z) == -Z; Max(Z,0) == 0; Z > 0; 0*log(Z) == 0
"""
# G is a function of u, T of j, D of x; L and H are ends, I is an index to start from.
# M is an integral whose ends move with x, and Q a function of u with a pole.
CALCULUS = """
diff(A*D,x) == diff(A,x)*D + A*diff(D,x); diff(D,x) == diff(D,x); diff(D,x) >= 0; diff(D,x) == 0
diff(F(P,x),x) == f(P,x); diff(v(P,x),x) == F(P,x) - 1; diff(x^A,x) == A*x^(A-1)
diff(Abs(x),x) == x/Abs(x); diff(Integral(G,(u,L,x)),x) == G[u=x]; diff(diff(v(P,x),x),x) == f(P,x)
Sum(T[j=j+1]-T,(j,I,N)) == T[j=N+1] - T[j=I]; Sum(T[j=j+1]-T,(j,I,oo)) == -T[j=I]
Sum(T,(j,I,N)) == Sum(T[j=j+1],(j,I-1,N-1)); Sum(T,(j,I,N)) > 0; Sum(T,(j,I,N)) >= 0
0*Sum(T,(j,I,oo)) == 0; Sum(T,(j,I,oo)) >= 0; 0*Sum(T,(j,-oo,I)) == 0; Sum(T,(j,N,N)) == T[j=N]
Sum(j,(j,I,N)) == (N*(N+1) - I*(I-1))/2; Sum(A^j,(j,0,N)) == (1-A^(N+1))/(1-A)
Sum(A^j,(j,0,oo)) == 1/(1-A); Sum(A^j/factorial(j),(j,I,oo)) == exp(A)
Sum(binomial(N,j)*A^j,(j,0,N)) == (1+A)^N; Sum(f(P+j,x),(j,1,N)) == F(P,x) - F(P+N,x)
Sum(f(P+j,x),(j,1,oo)) == F(P,x); Sum(F(j,x),(j,1,oo)) == x
0*Integral(G,(u,L,H)) == 0; 0*Integral(G,(u,L,oo)) == 0; 0*Integral(G,(u,-oo,H)) == 0
Integral(G,(u,L,H)) > 0; Integral(G,(u,L,H)) >= 0; Integral(G,(u,L,L)) == 0
Integral(diff(G,u),(u,L,H)) == G[u=H] - G[u=L]; Integral(diff(G,u),(u,L,oo)) == -G[u=L]
Integral(u^(P-1),(u,0,H)) == H^P/P; Integral(1/u^P,(u,1,oo)) == 1/(P-1)
Integral(exp(-A*u),(u,0,oo)) == 1/A; Integral(f(P,u),(u,L,H)) == F(P,H) - F(P,L)
Integral(u*f(P,u),(u,0,H)) == P*F(P+1,H); Integral(exp(-y*u)*f(P,u),(u,0,oo)) == (1+y)^(-P)
Integral(f(P,u)*f(R,x-u),(u,0,H)) == f(P+R,x); Integral(f(P,u)*F(R,x-u),(u,0,H)) == F(P+R,x)
Integral(F(P,u),(u,L,H)) == surplus(P,H) - surplus(P,L)
Integral(Max(u-x,0)*f(P,u),(u,0,oo)) == v(P,x)
0*Limit(G,u,oo) == 0; 0*Limit(G,u,-oo) == 0; Limit(G,u,oo) == 0; Limit(G,u,L) == G[u=L]
Limit(G,u,0,'+') == 0; Limit(G,u,L,'-') == Limit(G,u,L,'+'); Limit(G,u,oo) >= 0; Limit(G,u,0) == 1
Limit((G-G[u=x])/(u-x),u,x) == diff(D,x); Limit(u^A*G,u,0,'+') == 0; Limit((1+A/u)^u,u,oo) == exp(A)
Limit(Integral(G*exp(-t*u),(u,L,1)),t,0) == Integral(G,(u,L,1)); Limit(G/u^A,u,oo) == 0
diff(Integral(G*exp(-x*u),(u,L,H)),x) == -Integral(u*G*exp(-x*u),(u,L,H))
0*diff(Sum(T*cos(j*x),(j,1,oo)),x) == 0; diff(Sum(T*x^j,(j,1,oo)),x) == Sum(j*T*x^(j-1),(j,1,oo))
Integral(exp(-u^P),(u,0,oo)) == gamma(1+1/P)
Integral(u^(P-1)/(1+u)^(P+R),(u,0,oo)) == gamma(P)*gamma(R)/gamma(P+R)
Integral(exp(-u^2),(u,L,H)) == sqrt(pi)*(erf(H)-erf(L))/2
Integral(u^(A-1)*exp(-u),(u,H,oo)) == uppergamma(A,H)
Abs(Integral(G,(u,L,H))) <= Integral(Abs(G),(u,L,H)); Abs(Sum(T,(j,I,N))) <= Sum(Abs(T),(j,I,N))
Sum(A^j/j,(j,1,oo)) == -log(1-A); Sum((-1)^j*A^(2*j+1)/(2*j+1),(j,I,oo)) == atan(A)
diff(D,x,2) == diff(diff(D,x),x); diff(D,x,2) >= 0; Sum(T,(j,I,N)) <= N
Integral(u^(P-1)/(1+u),(u,0,oo)) == pi/sin(pi*P); Integral(1/(u-A),(u,L,H)) == log((H-A)/(L-A))
Integral(diff(M,x),(x,0,1)) == M[x=1] - M[x=0]; Limit(M,x,0,'+') == M[x=0]; Limit(M,x,0,'+') == 0
M <= Abs(x); M >= 0; 0*Integral(M,(x,-1,1)) == 0; diff(M,x) == diff(M,x); Limit(M,x,oo) == 0
Limit(Integral(exp(-u*M),(u,0,1)),x,0) == 1; Integral(uppergamma(P,u),(u,L,H)) > 0
"""


def listed(text: str) -> list[str]:
    return [item.strip() for item in re.split("[;\n]", text) if item.strip()]


HIDDEN_ZEROS = listed("""
(1+sqrt(2))^2-3-2*sqrt(2); gamma(10^7*pi+1)/gamma(10^7*pi)-10^7*pi; gamma(x+1)/gamma(x)-x
10^400*((1+sqrt(2))^2-3-2*sqrt(2))^2; (x+1)^2-x^2-2*x-1; log(6)-log(2)-log(3); x-x
sin(1)^2+cos(1)^2-1; sqrt(3+2*sqrt(2))-1-sqrt(2); F(1,2)+exp(-2)-1; 10^90*(exp(1)^2-exp(2))
""")
CONSTANTS = listed("0; 1; 2; 3; -1; -2; 1/2; -1/2; 3/2; 0.1; pi; sqrt(2); 10^40; 10^-40; pi-22/7")
FORMS = listed("""
A+B; A-B; A*B; A/B; -A; A-1; A+1; 1-A; 2*A; A^2; A^3; 1/A; sqrt(A); Abs(A); log(A); exp(-x); A^N
P^y; Max(A,B); Min(A,0); gamma(P); f(P,x); F(P,y); v(P,x); cos(x); erf(y)
""")
HOLES = {
    "P": listed("a; a; a; a+1; a-1; c; a+c; 1; 2; 1/2; 0; n; n-1; 2*a"),
    "N": listed("n; n; n; n-1; n+1; n-2; 2*n; m; n-m; 0; 3; n/2; -n"),
    "I": listed("0; 0; 1; 1; 2; -1; m"),
    "L": listed("0; 0; 0; 1; -1; y; -x"),
    "H": listed("x; x; 1; 0; 2; y"),
    "G": listed("""
        u; 1/u; u^2; u^y; sqrt(u); 1/sqrt(u); Abs(u); u/Abs(u); log(u); exp(-u); exp(y*u); 1/(u-1)
        1/(1+u^2); exp(-u^2); f(P,u); F(P,u); 1-F(P,u); v(P,u); f(P,x-u); F(P,x-u); F(0,u); sin(u)
        Max(u,x); u^u; (1-u)^(a-1); u^(a-1); 1/log(u); G*G; G*G; G+G; G/u; log(1+u); gamma(u); G^2
        erf(u); erfc(u); atan(u); cos(u); sin(1/u); uppergamma(y,u); exp(-1/u); G-G; tanh(u)
    """),
    "T": listed("""
        j; 1/j; 1/j^2; 1/(j-2); 1/(j*(j+1)); x^j; y^(2*j); (-1)^j; j^y; 1/factorial(j); 2^(-j); 0^j
        f(j+a,x); F(j*a,x); F(a,j); 1-F(a,j); v(a,j); gamma(j+a)/factorial(j); log(j); j^(-j); T*T
        T*T; T+T; exp(-j*y); binomial(n,j); cos(j); 1/gamma(2*j+1); Abs(j-x)
    """),
    "M": listed("""
        Integral(Q,(u,x,2*x)); Integral(Q,(u,Abs(x),2*Abs(x))); Integral(Q,(u,x^2,x))
        Integral(G,(u,x,2*x)); Integral(Q,(u,x,1+x)); Integral(Q,(u,x,1)); Integral(G,(u,-x,x))
        Integral(Q,(u,1+x,1+2*x)); Integral(G,(u,x,oo)); Integral(Q*exp(-x*u),(u,x,y))
    """),
    "Q": listed("1/u; exp(-u)/u; 1/u^2; 1/sqrt(u); 1/(u-1); G/u; log(u)/u; u^y; cos(u)/u; f(P,u)"),
    "D": listed("G[u=x]; G[u=x]; G[u=x]; sqrt(-x^2)^2; x*Abs(x); sqrt(x^2); 0^x; log(x^2); A"),
}
OFFSETS = ["", "-1", "+1", "+x", "-10^-40"]
HOLES |= {"R": HOLES["P"], "K": HOLES["N"], "Z": [x + y for x in HIDDEN_ZEROS for y in OFFSETS]}
REAL_RANGES = listed("""
# real; # real; # >= 0; # >= 0; # > -1; # > -pi; # < 0; # <= 0; # >= 1; # > 1; # == 0; # == 1
# != 1; # nonzero; # < 1; 0 <= # <= 1; -1 < # < 1; # == 10^7*pi; # == -1; 1 < # < 1; #^2 < 4
""")
WHOLE_RANGES = listed("# >= 0; # >= 0; # integer; # >= 2; # >= -1; # real; # == 0; # < 3")
RELATED = listed("""
x < y; x <= y; y <= x; x == y; x != y; a <= c; a < c; m <= n; x*y > 1; x == 1-y; x*y == 1; x*y < 0
x^2+y^2 <= 1; x^2+y^2 == 1; x^2 <= y; x/y < 1; x*y <= a; a*x > c*y; exp(x) < y; log(a) > x
Abs(x-y) < 1; sqrt(a) <= x; x^3 < y^3; n^2 < 10; m*n <= 4; n <= m+2; a*x^2+y*x+c == 0
""")
SYMBOLS = "acmnxy"


def symbols_of(text: str) -> list[str]:
    return sorted(set(re.findall(rf"\b[{SYMBOLS}]\b", text)))


def term(random: Random, depth: int = 2) -> str:
    chance = random.random()
    if chance < 0.07:
        return random.choice(HOLES["Z"])
    if depth and chance < 0.5:
        return filled(random.choice(FORMS), random, depth - 1)
    return random.choice(CONSTANTS if chance > 0.85 else "xxxyyan")


def filled(pattern: str, random: Random, depth: int = 2, same: bool = True) -> str:
    """A capital stands for one random term throughout, and G[u=x] for G with x put in."""
    chosen: dict[str, str] = {}

    def fill(found: re.Match) -> str:
        letter, var, new = found.groups()
        if letter not in chosen or not same:
            options = [x for x in HOLES.get(letter, ()) if depth > 0 or letter not in x]
            own = random.choice(options) if options else term(random, max(depth, 0))
            chosen[letter] = filled(own, random, depth - 1, same=False)
        text = chosen[letter]
        if var:
            text = re.sub(rf"\b{var}\b", f"({re.sub(hole, fill, new)})", text)
        return text if text.isalnum() else f"({text})"

    hole = r"\b([A-EG-Z])\b(?:\[(\w)=([^]]*)\])?"
    return re.sub(hole, fill, pattern)


def ranges(names: list[str], random: Random) -> list[str]:
    pools = ((name, WHOLE_RANGES if name in "mn" else REAL_RANGES) for name in names)
    where = [random.choice(pool).replace("#", x) for x, pool in pools if random.random() < 0.5]
    related = [item for item in RELATED if set(symbols_of(item)) <= set(names)]
    count = random.choices([0, 1, 2], [13, 5, 2])[0]
    return where + random.sample(related, min(count, len(related)))


def mirrored(case: Statement) -> Statement:
    """With the relation and every comparison typed the other way round."""

    def turned(text: str) -> str:
        parts = re.split(r"\s*([<>]=?|[=!]=)\s*", text)
        return " ".join(part.translate(str.maketrans("<>", "><")) for part in reversed(parts))

    return Statement(turned(case.text), tuple(map(turned, case.where)))


def statement(random: Random) -> Statement:
    (laws,) = random.choices([ALGEBRA, ORDER, SIGNS, CALCULUS], [54, 24, 8, 14])
    text = filled(random.choice(listed(laws)), random, 1 if laws is CALCULUS else 2)
    if random.random() < 0.15:
        text += random.choice([" + 10^-30", " - 10^-30", " + (x-1)*(x-2)", " + 0*log(x)", "*(-1)"])
    return Statement(text, tuple(ranges(symbols_of(text), random)))
