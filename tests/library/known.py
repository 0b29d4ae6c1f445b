"""The thesis's example, and a way to call any of the three problems."""

import numpy as np

import leastdist

A = np.array([[1.0, t] for t in range(6)])
B = np.array([1.52, 1.025, 0.475, 0.01, -0.475, -1.005])

# p: the optimal x₁ and ρ, from multiprecision arithmetic. x₂ is 0 in all of them.
OPTIMA = {
    5: (0.260440730389, 1.471235483036),
    4.5: (0.261029955980, 1.503305158326),
    4: (0.261585738025, 1.546598209297),
    3.8: (0.261765583904, 1.568348095241),
    3.5: (0.261941540744, 1.607494233279),
    3: (0.261792873051, 1.697914767635),
    2.5: (0.260706047094, 1.842740988408),
    2: (0.258333333333, 2.102851238993),
    1.8: (0.257038197518, 2.271788223547),
}

# One small problem of each kind that takes the thesis method several passes.
SMALL = {
    1: (A, B),
    2: (np.array([[1.0, 1, 1], [1, 2, 4]]), np.array([3.0, 5])),
    3: (np.array([[1.0, 2], [3, 1], [-1, 1]]), np.array([4.0, 3, -5])),
}


def solve(problem, *arguments, **options):
    function = (leastdist.least_error, leastdist.least_norm, leastdist.least_distance)[problem - 1]
    return function(*arguments, **options)
