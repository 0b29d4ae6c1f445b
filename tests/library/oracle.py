"""The three problems in rational arithmetic. It shares no code and no tolerance with the package."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np

ZERO, ONE = Fraction(0), Fraction(1)


def exact(values):
    """Doubles as the fractions that they are; text such as "0.1" as it is typed."""
    values = np.asarray(values)
    return np.array([Fraction(v) for v in values.ravel().tolist()], dtype=object).reshape(values.shape)


def zeros(*shape):
    return np.full(shape, ZERO, dtype=object)


def identity(size):
    return exact(np.eye(size))


def length(v, p):
    """To 50 digits."""
    sizes = [abs(entry) for entry in v]
    top = max(sizes)
    if p == math.inf or not top:
        return top
    with localcontext(prec=50):
        power = Decimal(p.numerator) / p.denominator if isinstance(p, Fraction) else Decimal(p)
        shares = (Decimal((s / top).numerator) / (s / top).denominator for s in sizes if s)
        return top * Fraction(sum(share**power for share in shares) ** (1 / power))


def pivot(table, row, column):
    table[row] = table[row] / table[row, column]
    for other in range(len(table)):
        if other != row and table[other, column]:
            table[other] = table[other] - table[other, column] * table[row]


def least_squares(A, b):
    """For independent columns."""
    table = np.column_stack([A.T @ A, A.T @ b])
    for j in range(len(table)):
        pivot(table, j, j)
    return table[:, -1]


def nnls(A, b):
    x, used = zeros(A.shape[1]), []
    while (slopes := A.T @ (b - A @ x)).max() > 0:
        used.append(int(slopes.argmax()))
        while True:
            z = zeros(len(x))
            z[used] = least_squares(A[:, used], b)
            if (z[used] > 0).all():
                break
            x = x + min(x[j] / (x[j] - z[j]) for j in used if z[j] <= 0) * (z - x)
            used = [j for j in used if x[j] > 0]
        x = z
    return x


def nearest_feasible(problem, A, b, start):
    """In the Euclidean norm, for Problem 2 or 3. None if there is no feasible point."""
    if problem == 2:
        A, b = np.vstack([A, -A, identity(len(start))]), np.concatenate([b, -b, zeros(len(start))])
    E, c = np.vstack([A.T, b - A @ start]), np.append(zeros(len(start)), ONE)
    r = c - E @ nnls(E, c)
    return start - r[:-1] / r[-1] if r[-1] else None


def simplex(cost, M, target):
    """The least (cost, z) with Mz = target and z ≥ 0, by Bland's rule, for a feasible and bounded program."""
    m, n = M.shape
    rows = np.column_stack([M, target]) * np.where(target < 0, -1, 1)[:, None]
    table, basis = np.vstack([rows, np.append(cost, ZERO), -rows.sum(axis=0)]), list(range(n, n + m))
    for objective in (m + 1, m):
        while (entering := next((j for j in range(n) if table[objective, j] < 0), None)) is not None:
            ratios = ((table[i, -1] / a, basis[i], i) for i, a in enumerate(table[:m, entering]) if a > 0)
            row = min(ratios)[2]
            pivot(table, row, entering)
            basis[row] = entering
        assert table[m + 1, -1] == 0
        for row in range(m):
            if basis[row] >= n and table[row, :n].any():
                basis[row] = int(np.flatnonzero(table[row, :n])[0])
                pivot(table, row, basis[row])
    return -table[m, -1]


def optimum(problem, A, b, p):
    """For p = 1, 2 or ∞. An infeasible problem has the optimum ∞."""
    m, n = A.shape
    x = nnls(A, b) if problem == 1 else nearest_feasible(problem, A, b, zeros(n))
    if x is None:
        return math.inf
    if p == 2:
        return length(b - A @ x if problem == 1 else x, 2)
    # The parts that the norm measures come first.
    eye = identity(m)
    measured, rest = {1: ([eye, -eye], A), 2: ([A], zeros(m, 0)), 3: ([A, -A], -eye)}[problem]
    M, size = np.hstack([*measured, rest]), measured[0].shape[1]
    if p == 1:
        return simplex(np.append(zeros(size * len(measured)) + 1, zeros(rest.shape[1])), M, b)
    under_t = [
        *[identity(size)] * len(measured),
        zeros(size, rest.shape[1]),
        identity(size),
        zeros(size, 1) - 1,
    ]
    M = np.vstack([np.hstack([M, zeros(m, size + 1)]), np.hstack(under_t)])
    return simplex(np.append(zeros(M.shape[1] - 1), ONE), M, np.append(b, zeros(size)))


def upper_bound(problem, A, b, p, x):
    """The value of the feasible point nearest to x."""
    if problem == 1:
        return length(b - A @ np.maximum(x, ZERO), p)
    x = nearest_feasible(problem, A, b, x)
    return math.inf if x is None else length(x, p)


def lower_bound(problem, A, b, p, y):
    """The most that y earns once it is feasible, with more and more of its constraints made tight."""
    q = math.inf if p == 1 else 1 if p == math.inf else Fraction(p) / (Fraction(p) - 1)
    if problem == 1:
        order = np.argsort([-(a @ y) / (abs(a) @ abs(y) or 1) for a in A.T], kind="stable")
        cones = (np.hstack([A, -A[:, order[:count]]]) for count in range(len(order) + 1))
        ys = [y - cone @ nnls(cone, y) for cone in cones]
        return max(b @ y / (length(y, q) or 1) for y in ys)
    y = np.maximum(y, ZERO) if problem == 3 else y
    size = length(np.maximum(A.T @ y, ZERO) if problem == 2 else A.T @ y, q)
    return b @ y / size if size else math.inf if b @ y > 0 else ZERO


def y_at(A, p, x):
    """In Problem 2, the y whose Aᵀy is nearest to the norm's gradient where x > 0."""
    used = A.T[x > 0]
    u = nnls(np.hstack([used, -used]), exact((x[x > 0] / x.max()) ** (p - 1)))
    return u[: len(A)] - u[len(A) :]


def independence(vectors):
    """The least share of one of these vectors that the others cannot explain."""
    shares = []
    for i, v in enumerate(vectors):
        others = np.delete(vectors, i, axis=0).T
        both = np.hstack([others, -others])
        shares.append(length(v - both @ nnls(both, v), 2) / (length(v, 2) or 1))
    return min(shares)
