"""The routines that SciPy has and NumPy lacks. This is the one place that chooses who supplies them."""

try:
    from leastdist.numerics.kernels import with_scipy as kernels
except ModuleNotFoundError as missing:
    if (missing.name or "").partition(".")[0] != "scipy":
        raise
    from leastdist.numerics.kernels import with_numpy as kernels  # type: ignore[no-redef]

__all__ = ["kernels"]
