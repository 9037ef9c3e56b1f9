"""Enclosures of the published levels in ball arithmetic. No numerics are shared with the solver.

Measure stock in units of d or 1/λ, and call it x. Let y_n be u_n for uniform demand and eˣ u_n
for exponential demand. In both cases (3.7) becomes

    y_n(x) = y(x) + α ∫ y_{n−1}   from x̄_n to x,     where y is w − θ, or eˣ (w − θ).

Every y_n has the form A + B log x + C eˣ + D eˣ E₁(x) with polynomials A to D, and that form
integrates in closed form. So nothing is truncated, and x̄_n enters y_n as a ball.

Proved, given Arb and this file: each enclosure holds the only root of (3.5), (3.11) or (3.10)
in the range searched. Taken from the paper: that those roots are the optimal levels.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from flint import arb, arb_poly, ctx, fmpq

from ..tables import Table
from .examples import COSTS, EXAMPLES, Example
from .published import Printed, published
from .typeset import CheckedTable

BITS = 256
_SLOPE_BITS = 64  # enough for a sign, and E₁ of a wide ball is slow at full precision
WIDTH = 1e-20


class ProofError(ArithmeticError):
    """Ball arithmetic could not establish a claim."""


def _exact(value: float | str) -> arb:
    return arb(fmpq(*Fraction(str(value)).as_integer_ratio()))


def _over_x(p: arb_poly) -> arb_poly:
    """(p(x) − p(0)) / x."""
    return arb_poly(p.coeffs()[1:])


def _under_exp(p: arb_poly) -> arb_poly:
    """The q with (q eˣ)′ = p eˣ."""
    return p - _under_exp(p.derivative()) if p.length() else p


@dataclass(frozen=True)
class Form:
    """plain + log · log x + exp · eˣ + e1 · eˣ E₁(x)."""

    plain: arb_poly
    log: arb_poly = field(default_factory=arb_poly)
    exp: arb_poly = field(default_factory=arb_poly)
    e1: arb_poly = field(default_factory=arb_poly)

    def __call__(self, x: arb) -> arb:
        grown = self.exp(x)
        if self.e1.length():  # E₁ is slow, and uniform demand has no such term
            grown += self.e1(x) * x.expint(1)
        return self.plain(x) + self.log(x) * x.log() + grown * x.exp()

    def plus(self, factor: arb, other: "Form") -> "Form":
        return Form(*(mine + vars(other)[name] * factor for name, mine in vars(self).items()))

    def slope(self, x: arb) -> arb:
        plain, log, exp, e1 = (p.derivative() for p in vars(self).values())
        regular = Form(plain, log, exp + self.exp, e1 + self.e1)
        return regular(x) + (self.log(x) - self.e1(x)) / x

    def integral_from(self, start: arb) -> "Form":
        # By parts, with (log x)′ = 1/x and E₁′ = −e⁻ˣ/x.
        log = self.log.integral()
        e1 = _under_exp(self.e1)
        plain = (self.plain - _over_x(log) + _over_x(e1)).integral()
        whole = Form(plain, log + e1(arb(0)), _under_exp(self.exp), e1)
        return whole.plus(-whole(start), Form(arb_poly([1])))


@dataclass(frozen=True)
class Marginal:
    """u_n on [low, high], as its y_n."""

    y: Form
    exponential: bool
    low: arb
    high: arb

    def certify(self, below: arb, above: arb) -> arb:
        """The ball [below, above], once u_n is shown to have its only root inside."""
        if not (self.low <= below and above <= self.high and self.y(below) < 0 < self.y(above)):
            raise ProofError(f"no sign change between {below} and {above}")
        with ctx.workprec(_SLOPE_BITS):
            self._certify_rising(self.low, self.high, depth=20)
        return below.union(above)

    def _certify_rising(self, left: arb, right: arb, depth: int) -> None:
        x = left.union(right)
        if self.y.slope(x) - (self.y(x) if self.exponential else 0) > 0:
            return
        if not depth:
            raise ProofError(f"cannot show that the curve rises near {x}")
        middle = ((left + right) / 2).mid()
        self._certify_rising(left, middle, depth - 1)
        self._certify_rising(middle, right, depth - 1)

    @cached_property
    def root(self) -> arb:
        below = self.low
        above = self.high
        for _ in range(140):  # or until the balls are too wide to tell the sign
            middle = ((below + above) / 2).mid()
            if (value := self.y(middle)).contains(0):
                break
            below, above = (middle, above) if value < 0 else (below, middle)
        return self.certify(below, above)


def _in_stock(example: Example) -> tuple[Form, Form]:
    """The forms of w and of the constant 1: equations (5.2), (6.2), (5.5) and (6.3)."""
    p = arb_poly
    w = {
        ("uniform", 1): Form(p([0, 1]), log=p([0, -1])),
        ("uniform", 0.5): Form(p([0, 2, -1])),
        ("expon", 1): Form(p([-1]), exp=p([1]), e1=p([0, 1])),
        ("expon", 0.5): Form(p([-1, 1]), exp=p([1]), e1=p([0, 0, -1])),
    }[example.family, example.exponent]
    return w, Form(p([]), exp=p([1])) if example.family == "expon" else Form(p([1]))


@ctx.workprec(BITS)
def curves(example: Example, count: int) -> tuple[list[Marginal], Marginal]:
    """u_0 .. u_(count − 1), and w − θ."""
    c, h, p, alpha = map(_exact, COSTS.values())
    kappa = (p - c) / (h + p)
    exponential = example.family == "expon"
    w, one = _in_stock(example)
    # w never falls, so no root hides left of `low`. The uniform forms hold for x < 1 only.
    low = arb(1) / 16
    high = arb(3) if exponential else arb(7) / 8
    to_limit = Marginal(w.plus(-kappa - alpha * c / (h + p), one), exponential, low, high)
    found = [Marginal(w.plus(-kappa, one), exponential, low, high)]
    while len(found) < count:
        level = found[-1].root
        y = to_limit.y.plus(alpha, found[-1].y.integral_from(level))
        found.append(Marginal(y, exponential, level.upper(), high))
    return found, to_limit


@ctx.workprec(BITS)
def enclosures() -> dict[Printed, arb]:
    """A ball around each published level and R_2."""
    balls = {}
    for section, example in EXAMPLES.items():
        numbers = [number for number in published(section) if not number.z]
        found, to_limit = curves(example, max(int(number.n or 0) for number in numbers))
        for number in numbers:
            curve = found[int(number.n) - 1] if number.n else to_limit
            balls[number] = curve.root * example.scale
    return balls


@ctx.workprec(BITS)
def certify_printed(number: Printed, ball: arb) -> None:
    """Show that the ball is narrow and that all of it rounds to the printed digits."""
    printed = _exact(number.printed)
    step = _exact("0.001")
    top = printed if EXAMPLES[number.section].rounding == "up" else printed + step / 2
    if not 2 * ball.rad() < WIDTH:
        raise ProofError(f"{number.name} of {number.section} is enclosed only by {ball}")
    if not top - step < ball < top:
        raise ProofError(f"{number.name} of {number.section} is {ball}, not {number.printed}")


@ctx.workprec(BITS)
def prove() -> Table:
    rows = []
    for number, ball in enclosures().items():
        certify_printed(number, ball)
        # 24 decimals, rounded outwards.
        scaled = ball * 10**24
        below, above = (
            int(b.unique_fmpz() or 0) for b in (scaled.lower().floor(), scaled.upper().ceil())
        )
        digits = f"{below // 10**24}.{below % 10**24:024d}"
        rows.append([number.section, number.name, number.printed, digits, f"{above - below}e-24"])
    caption = (
        f"All {len(rows)} enclosures are narrower than {WIDTH} and round to the printed digits."
    )
    header = ["section", "number", "paper", "exact root, from", "width"]
    return CheckedTable(header, rows, caption, check="proof")


if __name__ == "__main__":
    print(prove())
