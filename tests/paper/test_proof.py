from dataclasses import replace

import pytest
from flint import arb, arb_poly, ctx

from basestock import solve
from basestock.paper import EXAMPLES, proof


@pytest.fixture(scope="module")
def balls():
    return proof.enclosures()


def test_the_solver_agrees_with_every_enclosure(balls):
    assert len(balls) == 16
    for number, ball in balls.items():
        policy = solve(EXAMPLES[number.section].model, 4)
        ours = policy.levels[int(number.n) - 1] if number.n else policy.limit
        assert ours == pytest.approx(float(ball), rel=1e-10)
        assert 2 * ball.rad() < 1e-20


def test_a_false_digit_or_a_wide_ball_is_rejected(balls):
    number, ball = list(balls.items())[1]
    proof.certify_printed(number, ball)
    with pytest.raises(proof.ProofError, match=r"not 5\.417"):
        proof.certify_printed(replace(number, printed="5.417"), ball)
    with pytest.raises(proof.ProofError, match="enclosed only"):
        proof.certify_printed(number, ball + arb(0, 1e-19))


@ctx.workprec(proof.BITS)
def test_an_enclosure_that_is_off_by_1e_25_is_rejected():
    curve = proof.curves(EXAMPLES["5.1"], 2)[0][1]
    root = curve.root.mid()
    with pytest.raises(proof.ProofError, match="no sign change"):
        curve.certify(root + 1e-25, root + 2e-25)


def test_a_sign_change_without_monotonicity_is_rejected():
    three_roots = proof.Form(arb_poly([-6, 11, -6, 1]))
    with pytest.raises(proof.ProofError, match="rises"):
        proof.Marginal(three_roots, False, arb(0.5), arb(4)).certify(arb(2.5), arb(3.5))


@ctx.workprec(proof.BITS)
def test_the_closed_form_integral_differentiates_back_and_keeps_uncertainty():
    form = proof.Form(*(arb_poly([k, 2, -3, k]) for k in (1, 2, 3, 4)))
    integral, x, step = form.integral_from(arb(0.25)), arb(1.5), arb(2) ** -80
    assert integral(arb(0.25)).contains(0)
    assert abs(integral.slope(x) - form(x)) < 1e-60
    assert abs((integral(x + step) - integral(x - step)) / (2 * step) - form(x)) < 1e-40
    assert form.integral_from(arb(0.25, 1e-10))(x).rad() > 1e-10
