"""How well the dual sphere's curvature foretells the thesis method's count: `python -m benchmarks.crawl`."""

import numpy as np
from scipy.stats import spearmanr

from leastdist import least_error
from leastdist.pictures.geometry.curvature import curvature_ratio

PROBLEMS, SHAPE, LIMIT = 100, (8, 3), 5_000
EXPONENTS = (1.3, 1.5, 3, 4, 5)


def ratios_and_counts(
    p: float, problems: int = PROBLEMS, limit: int = LIMIT
) -> tuple[list[float], list[int]]:
    """A run that does not reach the usual gap counts as the limit."""
    random, ratios, counts = np.random.default_rng(0), [], []
    for _ in range(problems):
        A, b = random.normal(size=SHAPE), random.normal(size=SHAPE[0])
        x, run = least_error(A, b, p).x, least_error(A, b, p, method="thesis", max_iter=limit)
        assert x is not None
        ratios.append(curvature_ratio(b - A @ x, p))
        counts.append(run.iterations if run.status == "optimal" else limit)
    return ratios, counts


def main() -> None:
    print("| p | median κ | median iterations | unfinished | rank correlation | its 95% interval |")
    print("| --- | --- | --- | --- | --- | --- |")
    for p in EXPONENTS:
        ratios, counts = map(np.array, ratios_and_counts(p))
        samples = np.random.default_rng(0).integers(PROBLEMS, size=(1000, PROBLEMS))
        low, high = np.percentile([spearmanr(ratios[s], counts[s])[0] for s in samples], [2.5, 97.5])
        print(
            f"| {p} | {np.median(ratios):,.0f} | {np.median(counts):,.0f} | {(counts == LIMIT).sum()} "
            f"| {spearmanr(ratios, counts)[0]:.2f} | {low:.2f} to {high:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
