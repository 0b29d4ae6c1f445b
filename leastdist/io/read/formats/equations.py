"""A system of linear equations or inequalities, as a student writes it."""

import decimal
import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import check_columns, check_entries, check_lines
from leastdist.io.numbers import parse_exponent, quoted
from leastdist.io.read.formats.equation_text import RELATION, Statement, statements
from leastdist.io.read.formats.linear_terms import ARITHMETIC, CONSTANT, UNKNOWN, Terms, linear_terms
from leastdist.io.read.table import Table
from leastdist.model.instance import Kind
from leastdist.numerics.arrays import Array

SAMPLE_LINES, SAMPLE_LENGTH = 100, 300
_HAS_RELATION = re.compile(r"[=≥≤<>⩾⩽≧≦＝]|\\[gl]e")
# An array is assigned or keyed, or a LaTeX matrix has a first row with no relation in it.
_HAS_ARRAY = re.compile(
    r"""=\s{0,99}+(?:[\w.]++\(\s{0,99}+)?\[(?!\d++\] )|["'] ?:|\b[Ab]:\s{0,99}+\["""
    r"|\\begin ?\{\w{0,20}?(?:atrix|rray|tabular|table)\*?\}"
    r"(?:[^=<>≥≤\\]|\\(?![gl]e|\\|end)){0,500}+\\(?:\\|end)"
)
_COEFFICIENT = r"(?<![\w.])\d*+\.?\d*+(?<=\d)(?![eEdD][+-]?\d|[ij]\b|x\d++$)[^\W\d_]"
# What no assignment has: an inequality, arithmetic on the left, or a coefficient with no * after it.
_IS_EQUATION = re.compile(
    r"(?![^=]*+(?<=[-+*/])=)(?=.*[^\W\d])"
    r"(?:[^=]*?(?:[≥≤<>]|[\w)] *+[-+*/^] *+[\w(.]|(?<![^\W\d])\d *+[(a-z])|-|\d[^=]*+=.*[a-z]"
    rf"|[x-z]\d*+ ?=[^(]*?[-+]|.*{_COEFFICIENT})"
)
# Numbers alone, numbers side by side, or an assignment to A or b.
_IS_DATA = re.compile(
    r"^(?=.*\d)[-+\d\s.,/eE\[\]()|]++$|(?<![\w.])[\d.]++(?! \d{3}$)(?:[\s|]++-?[\d.]++(?![\w/])|,[-\d.]++,)"
    rf"|^[Ab] ?=(?!.*{_COEFFICIENT})|^[=≥≤<>]"
)
_IS_TERMS = re.compile(rf"(?!.*[^\W\d]{{3}})(?:.*\w ?[-+*/] ?|{_COEFFICIENT}|[-+\d])")
_GENERAL_FORM = re.compile(r"A ?\*? ?x ?[=≥] ?b")
_LOWER_BOUND = re.compile(rf"[-\d. ]++≤ ?{UNKNOWN}")
_BOUND = re.compile(rf"{UNKNOWN}(\s*+[=≥≤<>].*)")


class Equation(NamedTuple):
    """terms = 0, or terms ≥ 0."""

    source: Statement
    terms: Terms
    is_equality: bool

    @property
    def unknowns(self) -> list[str]:
        return [name for name in self.terms if name != CONSTANT]

    @property
    def is_bound(self) -> bool:
        return not self.is_equality and len(self.terms) == 2

    @property
    def is_sign_condition(self) -> bool:
        return self.is_bound and self.terms[self.unknowns[0]] > 0 == self.terms[CONSTANT]


def looks_like_equations(text: str) -> bool:
    """A table or a script may have an equation in its title, so the equations must outnumber the rest."""
    if not _HAS_RELATION.search(text):
        return False
    lines = _body(text).lstrip().split("\n", SAMPLE_LINES)[:SAMPLE_LINES]
    sample = "\n".join(
        f"{line[:SAMPLE_LENGTH]} + {line[-SAMPLE_LENGTH:]}" if line[2 * SAMPLE_LENGTH :] else line
        for line in lines
    )
    if _HAS_ARRAY.search(sample):
        return False
    lead = 0
    for _, statement, _, is_objective in statements(sample):
        if _IS_DATA.search(statement) and not is_objective:
            lead -= 1
        elif RELATION.search(statement) and not _GENERAL_FORM.fullmatch(statement):
            lead += _IS_EQUATION.match(statement) is not None
    return lead > 0


def read_equations(text: str) -> Table:
    check_entries(sum(map(text.count, "+-−=")), "The text")
    check_lines(sum(map(text.count, ",;")), "The text")
    notes: list[str] = []
    warnings: list[str] = []
    with decimal.localcontext(ARITHMETIC):
        equations, p = _equations(_body(text), notes, warnings)
    unknowns = _unknowns(equations, warnings)
    equations = _with_signs_settled(equations, unknowns, notes, warnings)
    kind = None if all(each.is_equality for each in equations) else Kind.LEAST_DISTANCE
    rows = [(each, 1) for each in equations]
    if kind:
        notes.insert(0, "Inequalities make this Problem 3, Ax ≥ b. One with ≤ is multiplied by −1.")
        rows = [(each, sign) for each in equations for sign in (1, -1)[: 1 + each.is_equality]]
        if equality := next((each for each in equations if each.is_equality), None):
            warnings.append(
                f"Line {equality.source.line} is an equation among inequalities. "
                "Each such equation became two rows, one with ≥ and one with ≤."
            )
    labels = tuple(each.source.label for each, _ in rows)
    return Table(
        _matrix(rows, unknowns),
        column_names=(*unknowns, "b"),
        row_names=labels if all(labels) else (),
        b_is_last=True,
        p=p,
        kind=kind,
        notes=(
            f"Read as equations in {', '.join(unknowns[:12])}{'…' if unknowns[12:] else '.'}",
            *notes,
            *warnings,
        ),
        warnings=tuple(warnings),
    )


def _body(text: str) -> str:
    """The text after any LaTeX preamble, with its line numbers unchanged."""
    preamble, _, body = text.rpartition(r"\begin{document}")
    return "\n" * preamble.count("\n") + body


def _equations(text: str, notes: list[str], warnings: list[str]) -> tuple[list[Equation], float | None]:
    equations: list[Equation] = []
    listed: list[Statement] = []  # x and y, in x, y, z ≥ 0
    exponents, objectives, skipped = [], [], []
    before = Statement(0, "")
    for statement in statements(text):
        words, bound = statement.text, _BOUND.fullmatch(statement.text)
        if statement.line != before.line:
            listed = []
        elif _LOWER_BOUND.fullmatch(before.text) and (bound or re.fullmatch(UNKNOWN, words)):
            raise _fault(
                statement, "may share its bounds with the unknown before it. Give each its own line."
            )
        before = statement
        if statement.is_objective:
            objectives.append(statement)
        elif re.fullmatch(r"p ?= ?(?:[\d.,/()]++|inf|infinity|∞)", words):
            exponents.append(statement)
        elif RELATION.search(words) and not _GENERAL_FORM.fullmatch(words):
            for each in [*(name._replace(text=name.text + bound[1]) for name in listed if bound), statement]:
                equations += _parsed(each)
            listed = []
        elif re.fullmatch(UNKNOWN, words):
            listed.append(statement)
        elif re.fullmatch(r"(?:\.\.\.|…|⋮|⋯|\s)++", words):
            raise _fault(statement, "stands for something left out. Write it all.")
        elif _IS_TERMS.match(words[:SAMPLE_LENGTH]):
            raise _fault(statement, "has no =, ≥ or ≤. Write each equation whole, on one line.")
        elif re.search(r"\w\w|∈", words):
            skipped.append(statement)
    _account_for(objectives, skipped, equations, notes, warnings)
    if not exponents or any("p" in each.terms for each in equations):
        return equations + [each for statement in exponents for each in _parsed(statement)], None
    p, *others = {parse_exponent(re.sub("[p= ()]", "", each.text)) for each in exponents}
    if others:
        raise _fault(exponents[-1], "gives p a second value. Keep one.")
    notes.append(f"Line {exponents[0].line} gives p.")
    return equations, p


def _account_for(
    objectives: list[Statement],
    skipped: list[Statement],
    equations: list[Equation],
    notes: list[str],
    warnings: list[str],
) -> None:
    """Say what was left out, and warn where it may have been part of the problem."""
    for line, words, _, _ in objectives[:5]:
        (notes if re.search(r"[|‖∥]|norm|Vert", words) else warnings).append(
            f"Left out the objective {quoted(words)} in line {line}. What is minimised is always a norm."
        )
    is_free = not all(each.is_equality or each.is_sign_condition for each in equations)
    condition = r"\+| - |integer|binary|whole" + ("" if is_free else r"|free|unrestricted|∈|\\in\b")
    for line, words, _, _ in [each for each in skipped if re.search(condition, each.text)][:5]:
        warnings.append(f"Left out {quoted(words)} in line {line}, which is not an equation.")
    if lines := sorted({each.line for each in skipped}):
        notes.append(f"Skipped the words in line {', '.join(map(str, lines[:8]))}.")
    starts = [each.source.text[:9] for each in equations if not each.is_sign_condition]
    if starts[1:] and all(start.startswith("- ") for start in starts):
        warnings.append("The dash that begins every line was taken as a minus sign, not as a bullet.")
    if starts[1:] and all(re.match(rf"{i}\s", start) for i, start in enumerate(starts, 1)):
        warnings.append("The 1, 2, … that begin the lines were taken as coefficients, not as numbering.")


def _parsed(statement: Statement) -> list[Equation]:
    parts = RELATION.split(statement.text, maxsplit=3)
    relations = "".join(parts[1::2])
    if re.search("[<>≠≈]", relations):
        raise _fault(statement, "has a strict inequality or another relation. Only =, ≥ and ≤ are read.")
    try:
        sides = (
            [linear_terms(side) for side in parts[::2]] if relations in ("=", "≥", "≤", "≥≥", "≤≤") else []
        )
        # Only bounds may be chained, since `x + y = 1  x - y = 2` is two equations that have run together.
        if not sides or (sides[2:] and {*sides[0], *sides[2]} != {CONSTANT}):
            raise InputError("has more than one relation. Put each equation on a line of its own.")
        equations = []
        for left, right in pairwise(sides):
            terms: Terms = defaultdict(decimal.Decimal, {CONSTANT: decimal.Decimal(0)})
            for side, sign in ((left, 1), (right, -1)):
                for name, coefficient in side.items():
                    terms[name] += coefficient * (-sign if "≤" in relations else sign)
            if len(terms) == 1:
                raise InputError("has no unknown.")
            equations.append(Equation(statement, terms, relations == "="))
    except InputError as error:
        raise _fault(statement, str(error)) from None
    except decimal.DecimalException:
        raise _fault(statement, "has a number too large for double precision.") from None
    return equations


def _unknowns(equations: list[Equation], warnings: list[str]) -> list[str]:
    """The columns' names, by alphabet and subscript. Words keep the order in which they come."""
    first_use: dict[str, Statement] = {}
    for each in equations:
        first_use |= {name: each.source for name in each.unknowns if name not in first_use}
    check_columns(len(first_use), "The system")
    used = {name for each in equations if not each.is_bound for name in each.unknowns}
    # In x ≥ 0 and x_i ≥ 0, x stands for all of x1, x2, …
    general = {name for name in first_use.keys() - used if re.fullmatch(r"\w(?:_[ijk])?", name)}
    stems = {_stem(name) for name in first_use.keys() - general}
    names = [name for name in first_use if name not in general or _stem(name) not in stems]
    if not names:
        raise InputError("No equation was found. Write them like 2x + y = 1, one to a line.")
    letters = {*"xyz", *stems}
    for name in names:
        if len(stem := _stem(name)) == 2 or (len(stem) > 2 and set(stem) <= letters):
            fault = f"is not linear, if {name} is a product. Name an unknown by a letter or a word."
            raise _fault(first_use[name], fault)
    for each in equations if {"e", "E"} & letters else ():
        if re.search(r"\d[eE][+-]?\d", each.source.text):
            raise _fault(
                each.source, "is ambiguous: e may be an unknown or a power of ten. Write 2*e for 2e."
            )
    warnings += _doubtful_unknowns(equations, names)[:5]
    if any(len(stem) > 1 for stem in stems):
        return names
    x_first = names[0][0] in "xyz"  # so that w and slack variables come after x, y, z
    return sorted(names, key=lambda name: (x_first and name[0] not in "xyz", name[0], len(name), name))


def _stem(name: str) -> str:
    return re.split(r"[\d_]", name, maxsplit=1)[0]


def _doubtful_unknowns(equations: list[Equation], names: list[str]) -> list[str]:
    """A unit, a named constant or a slip of the shift key would become a column of A."""
    sure, known = set("xyz"), set(names)
    for each in equations:
        left, _, right = RELATION.split(each.source.text, maxsplit=1)
        if len(each.unknowns) > 1 or not each.is_equality:
            is_solved_for = re.fullmatch(rf"[-\d. ]*+(?:{UNKNOWN} ?)?", left) and re.search("[-+≤≥]", right)
            sure.update(re.findall(r"[^\W\d_]++", each.source.text if is_solved_for else left))
    return [
        f"{quoted(name)} was taken as an unknown of its own, though it may be a constant, a unit or a slip."
        for name in names
        if (_stem(name) not in sure and len(names) > 1) or (name != name.lower() and name.lower() in known)
    ]


def _with_signs_settled(
    equations: list[Equation], unknowns: list[str], notes: list[str], warnings: list[str]
) -> list[Equation]:
    """Beside equations, x ≥ 0 is part of Problems 1 and 2. Among inequalities it is rows of Problem 3."""
    known, expanded, searched = set(unknowns), [], 0
    for each in equations:
        if (name := each.unknowns[0]) in known:
            expanded.append(each)
            continue
        check_lines(searched := searched + len(unknowns), "The system")
        for entry in (entry for entry in unknowns if _stem(entry) == name[0]):
            expanded.append(each._replace(terms={entry: each.terms[name], CONSTANT: each.terms[CONSTANT]}))
    others = [each for each in expanded if not each.is_sign_condition]
    if not others or not all(each.is_equality for each in others):
        return expanded
    if signed := {each.unknowns[0] for each in expanded if each.is_sign_condition}:
        notes.append("The conditions ≥ 0 add no rows, since Problems 1 and 2 keep every unknown ≥ 0.")
        if free := [name for name in unknowns if name not in signed]:
            warnings.append(f"Problems 1 and 2 keep {free[0]} ≥ 0 too, though the input does not ask for it.")
    return others


def _matrix(rows: list[tuple[Equation, int]], unknowns: list[str]) -> Array:
    columns = {name: j for j, name in enumerate([*unknowns, CONSTANT])}
    check_entries(len(rows) * len(columns), "The system")
    values = np.zeros((len(rows), len(columns)))
    for row, (equation, sign) in zip(values, rows, strict=True):
        for name, coefficient in equation.terms.items():
            row[columns[name]] += float(coefficient) * (-sign if name == CONSTANT else sign)
        if not np.isfinite(row).all():
            raise _fault(equation.source, "has a number too large for double precision.")
    return values


def _fault(statement: Statement, what: str) -> InputError:
    return InputError(f"In line {statement.line}, {quoted(statement.text)} {what}")
