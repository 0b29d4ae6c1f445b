"""How unevenly the dual sphere of an l_p norm bends."""

import numpy as np

from leastdist.numerics.arrays import Array


def curvature_ratio(r: Array, p: float) -> float:
    """The greatest curvature over the least, at the y whose dual vector lies along r. No entry of r is 0.

    There the sphere has the normal r, and Σ|yᵢ|^q has the second derivatives |rᵢ|^(2−p) but for a factor.
    """
    normal, second = r / np.linalg.norm(r), (np.abs(r) / np.abs(r).max()) ** (2 - p)
    tangent = np.eye(len(r)) - np.outer(normal, normal)
    # Rounding would swamp a least eigenvalue, so take the greatest of the inverse on the tangent space.
    roots = second**-0.5
    along = roots * normal / np.linalg.norm(roots * normal)
    inverse = roots[:, None] * (np.eye(len(r)) - np.outer(along, along)) * roots
    return float(np.linalg.eigvalsh(tangent * second @ tangent)[-1] * np.linalg.eigvalsh(inverse)[-1])
