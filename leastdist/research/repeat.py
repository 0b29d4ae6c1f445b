"""The command that repeats a sweep."""

from leastdist.io.numbers import format_number
from leastdist.research.cases import AXES
from leastdist.research.families import Family
from leastdist.research.sweeps import Sweep

PROBLEM_FILE = "problem.json"


def command(sweep: Sweep) -> str:
    """For a sweep of the thesis method. A problem that is not random is read from PROBLEM_FILE."""
    source = sweep.source
    data = PROBLEM_FILE
    if isinstance(source, Family):
        m, n = source.size
        data = f"--family {source.name} --size {m} {n} --count {source.count} --seed {source.seed}"
    p, fractions, tols = (_values(sweep, axis) for axis in AXES)
    newton = " --newton yes" if sweep.cases[0].newton else ""
    return (
        f"leastdist sweep {data} --problem {int(sweep.kind)} -p {p} --step-fraction {fractions} --tol {tols}"
        f"{newton} --max-iter {sweep.max_iter}"
    )


def _values(sweep: Sweep, axis: str) -> str:
    values = dict.fromkeys(getattr(case, axis) for case in sweep.cases)
    return " ".join(value if isinstance(value, str) else format_number(value) for value in values)
