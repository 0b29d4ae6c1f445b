"""The arrays that a script passes to a solver, or names as constraints. They are parsed, never evaluated.

Beyond plain literals, these may be empty, hold infinities, or repeat one number, as -ones(3, 1) does.
"""

import math
import re
import sys

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import check_depth, check_entries
from leastdist.io.numbers import quoted
from leastdist.io.read.formats.literals import GROUP, needs_evaluating, outline, parse_value, with_groups
from leastdist.io.read.variables import UnknownValue, Variables
from leastdist.numerics.arrays import Array

_LARGEST = sys.float_info.max  # stands in for ∞ in a literal, which may hold only finite numbers
_INFINITY = re.compile(r"""(?i)float\(['"]([-+]?)inf(?:inity)?['"]\)|\b(?:\w++\.)?inf(?:ty|inity)?\b(?!\()""")
_EMPTY = re.compile(r"None|(?:(?:\w++\.)?array\()?\[\s*+\]\)?")
_FILLED = re.compile(rf"(-?) *+(?:\w++\.)?(zeros|ones|[iI]nf|eye|identity|full) *+{GROUP}(')?")
_FILL_VALUES = {"zeros": 0.0, "ones": 1.0, "inf": math.inf, "Inf": math.inf}
_SIZE = re.compile(r"size\((\w++), *+([12])\)|(\w++)\.shape\[([01])\]")
_PAIR = re.compile(rf"(?:(?:\w++\.)*+(?:Bounds|array))?{GROUP}")
_KEYWORD = re.compile(r"(\w++) *+=(?!=)(.*)", re.DOTALL)


def split(text: str, separator: str = ",") -> list[str]:
    """Return the parts of the text between those separators that stand outside all brackets."""
    shape, groups = outline(text)
    remaining = iter(groups)
    return [with_groups(part, remaining).strip() for part in re.split(separator, shape)]


def by_parameter(text: str, parameters: tuple[str, ...]) -> dict[str, str]:
    """Return each argument in a call's brackets under its keyword, or else the parameter in its position."""
    arguments = {}
    for position, argument in enumerate(filter(None, split(text))):
        if argument.startswith("*") or argument.endswith("{:}"):
            raise UnknownValue(f"The arguments in {quoted(argument)} are not written out.")
        if keyword := _KEYWORD.fullmatch(argument):
            arguments[keyword[1]] = keyword[2].strip()
        elif position < len(parameters):
            arguments[parameters[position]] = argument
    return arguments


class Arguments:
    """Reads arrays from their text. `sources` has the text of each variable that is no plain literal."""

    def __init__(self, variables: Variables, sources: dict[str, str]) -> None:
        self.variables = variables
        self.sources = sources

    def array(self, text: str, name: str, depth: int = 0) -> Array:
        """Return the matrix that the text stands for. `name` is what a message calls it."""
        check_depth(depth, name)
        if text in self.variables.values:
            return self._variable(text, depth)
        if _EMPTY.fullmatch(text):
            return np.empty((0, 0))
        if size := _SIZE.fullmatch(text):
            axis = int(size[2]) - 1 if size[1] else int(size[4])
            return np.array([[self.array(size[1] or size[3], name, depth + 1).shape[axis]]], float)
        shape, groups = outline(text)
        if filled := _FILLED.fullmatch(shape):
            array = self._filled(filled[2], groups[0][1:-1], "." in shape, name, depth + 1)
            array = array.T if filled[3] else array
            return 0.0 - array if filled[1] else array
        if shape.count("*") == 1:
            return self._repeated(text, name, depth + 1)

        def known(other: str) -> Array | None:
            return self._variable(other, depth) if other in self.variables.values else None

        finite = _INFINITY.sub(lambda found: f"{found[1] or ''}{_LARGEST!r}", text)
        if re.fullmatch(r"[A-Za-z_]\w*+", finite):
            raise UnknownValue(f"The code does not give {finite}. It is read but never run, so write it out.")
        wraps = re.search(r",\s*\n", finite) is not None  # as a long Python list does
        array = parse_value(*outline(finite), name, known, wraps)
        return np.where(abs(array) == _LARGEST, np.copysign(math.inf, array), array)

    def pair(self, text: str) -> list[str]:
        """Return the texts of the two parts of a pair such as (lb, ub), or nothing if this is no pair."""
        if text in self.sources:
            text = self.sources[text]
        shape, groups = outline(text)
        parts = split(groups[0][1:-1] if _PAIR.fullmatch(shape) else text)
        if shape.endswith(f"Bounds{GROUP}"):
            sides = by_parameter(groups[0][1:-1], ("lb", "ub"))
            return [sides.get("lb", "-inf"), sides.get("ub", "inf")]
        parts = [part for part in parts if part]
        return parts if len(parts) == 2 else []

    def _variable(self, name: str, depth: int) -> Array:
        if name in self.sources and isinstance(self.variables.values[name], InputError):
            self.variables.values[name] = self.array(self.sources[name], name, depth + 1)
        return self.variables.get(name)

    def _filled(self, function: str, text: str, is_numpy: bool, name: str, depth: int) -> Array:
        """Return the value of a call such as zeros(3, 1), eye(n) or np.full(3, 0.5)."""
        parts = [part for part in split(text) if not re.fullmatch(r"dtype *= *(?:np\.)?float(?:64)?", part)]
        fill = self.array(parts.pop(), name, depth) if function == "full" and parts else np.ones(1)
        if len(parts) == 1 and parts[0].startswith(("(", "[")):
            parts = [part for part in split(parts[0][1:-1]) if part]
        sizes = [self._count(part, name, depth) for part in parts]
        if len(sizes) not in (1, 2) or fill.size != 1:
            raise UnknownValue(f"{name} has {function}({quoted(text)}), which is not read. Write it out.")
        is_identity = function in ("eye", "identity")
        rows = 1 if len(sizes) == 1 and is_numpy and not is_identity else sizes[0]
        check_entries(rows * sizes[-1], name)
        if is_identity:
            return np.eye(rows, sizes[-1])
        return np.full((rows, sizes[-1]), _FILL_VALUES.get(function, fill.item()))

    def _repeated(self, text: str, name: str, depth: int) -> Array:
        """Return the value of 2*ones(3, 1), or of Python's [2] * 3. Any other product is refused."""
        left, right = split(text, r"\.?\*")
        for first, second in ((left, right), (right, left)):
            if re.fullmatch(r"(?:\w++\.)?ones *+\(.*\)", second):
                number = self.array(first, name, depth)
                if number.size == 1:
                    return np.full(self.array(second, name, depth).shape, number.item())
            # In MATLAB the same text is a product, which leaves one number where several are needed.
            if re.fullmatch(r"\[[^,;\s\]]++\]", first):
                return np.full((1, self._count(second, name, depth)), self.array(first, name, depth).item())
        raise needs_evaluating(name, *outline(text))

    def _count(self, text: str, name: str, depth: int) -> int:
        size = self.array(text, name, depth)
        if size.size != 1 or size.item() < 0 or not size.item().is_integer():
            raise UnknownValue(f"{name} has the size {quoted(text)}, which is not a whole number.")
        check_entries(size.item(), name)
        return int(size.item())
