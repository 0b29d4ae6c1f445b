"""Python source that repeats a run."""

import math
from dataclasses import asdict

from leastdist.errors import InputError
from leastdist.model.problem import Kind, NormFamily, Problem, Settings
from leastdist.numerics.arrays import Array


def python_snippet(
    problem: Problem, kind: Kind, method: str = "thesis", stopped_after: int | None = None
) -> str:
    """`stopped_after` is the count of iterations at which a limit ended the run."""
    if problem.p is None:
        raise InputError("This problem does not say which norm to use. Give p.")
    p = 'float("inf")' if problem.p == math.inf else _literal(problem.p)
    lines = ["import leastdist", "", f"A = {_array(problem.A)}", f"b = {_array(problem.b)}"]
    if choice := problem.norm_choice:
        name = "weights" if choice.family is NormFamily.WEIGHTED else "M"
        arguments = name if choice.family is NormFamily.ELLIPTIC else f"{name}, {p}"
        lines += [f"{name} = {_array(choice.numbers)}", f"p = leastdist.{choice.family}_norm({arguments})"]
    else:
        lines += [f"p = {p}"]
    defaults = asdict(Settings())
    settings = asdict(problem.settings) if method == "thesis" or choice else {}
    changed = {key: value for key, value in settings.items() if value != defaults[key]}
    if stopped_after is not None:
        changed["max_iter"] = stopped_after
    options = [f'method="{method}"', *(f"{key}={value!r}" for key, value in changed.items())]
    lines += [
        "",
        f"solution = leastdist.{kind.function_name}(A, b, p, {', '.join(options)})",
        "print(solution.status, solution.value, solution.x)",
    ]
    return "\n".join(lines) + "\n"


def _array(values: Array) -> str:
    if values.ndim == 1:
        return f"[{', '.join(map(_literal, values.tolist()))}]"
    return "[\n" + "".join(f"    {_array(row)},\n" for row in values) + "]"


def _literal(value: float) -> str:
    text = repr(value)
    return text if text == "-0.0" else text.removesuffix(".0")  # the integer -0 would lose its sign
