"""Algorithm 1.2 on the thesis's example in decimal arithmetic. It shares no code with the product."""

from decimal import Context, Decimal, localcontext

B = [Decimal(entry) for entry in ["1.52", "1.025", "0.475", "0.01", "-0.475", "-1.005"]]


def inner(u, v):
    return sum(s * t for s, t in zip(u, v, strict=True))


def norm_and_gradient(v, q):
    powers = [(abs(entry) ** (q - 1)).copy_sign(entry) for entry in v]
    total = inner(powers, v)
    norm = total ** (1 / q)
    return norm, [power * norm / total for power in powers]


def residual(a):
    """Of the nearest line x₁ + x₂t with x ≥ 0. In these runs x₁ > 0, so only x₂ can be held at 0."""
    centred = [t - Decimal("2.5") for t in range(6)]
    mean, slope = sum(a) / 6, max(0, inner(centred, a) / inner(centred, centred))
    assert mean > Decimal("2.5") * slope, "x₁ = 0"
    return [entry - mean - slope * t for entry, t in zip(a, centred, strict=True)]


def root(y, r, mu, q):
    """Newton's method, which on a concave F falls steadily to the root from its right."""
    alpha = Decimal(1)
    for _ in range(200):
        norm, gradient = norm_and_gradient([s + alpha * t for s, t in zip(y, r, strict=True)], q)
        F, slope = 1 + alpha * mu - norm, mu - inner(gradient, r)
        if slope >= 0:
            alpha *= 2
            continue
        alpha -= F / slope
        if abs(F / slope) < Decimal("1e-7"):
            return alpha
    raise ArithmeticError("Too few digits are left to find α.")


def passes(p, fraction="0.5", digits=30):
    """The relative gap and α of each pass."""
    for lower, upper, alpha in bounds_and_steps(p, fraction, digits):
        yield float((upper - lower) / upper), float(alpha)


def last_bounds(p, fraction):
    """(b, y) and ‖b − Ax‖ at the first pass whose gap is within the thesis's ε."""
    steps = bounds_and_steps(p, fraction, 30)
    return next((lower, upper) for lower, upper, _ in steps if upper - lower <= upper * Decimal("1e-6"))


def bounds_and_steps(p, fraction, digits):
    p, fraction = Decimal(str(p)), Decimal(str(fraction))
    with localcontext(Context(digits)):
        y = residual(B)
    while True:
        with localcontext(Context(digits)):
            q = p / (p - 1)
            length, y_prime = norm_and_gradient(y, q)
            y = [entry / length for entry in y]
            beta = inner(B, y)
            r = residual([s - beta * t for s, t in zip(B, y_prime, strict=True)])
            value = norm_and_gradient([s + beta * t for s, t in zip(r, y_prime, strict=True)], p)[0]
            assert inner(B, r) < beta * norm_and_gradient(r, q)[0] + inner(r, r) / 4, "the shortcut"
            alpha = root(y, r, (inner(B, r) - inner(r, r) / 2) / beta, q)
            y = [s + fraction * alpha * t for s, t in zip(y, r, strict=True)]
        yield beta, value, alpha
