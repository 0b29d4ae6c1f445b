"""Assignments in a MATLAB, Octave or Python script, or in a pasted console session."""

import re
from collections.abc import Iterator

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import check_count, check_entries
from leastdist.io.read.formats.literals import (
    GROUP,
    JOINED,
    check_size,
    lines_in,
    outline,
    parse_value,
    with_groups,
)
from leastdist.io.read.formats.solver_calls import (
    Call,
    call_in,
    calls_solver,
    take_call,
    take_named_constraints,
)
from leastdist.io.read.variables import UnknownValue, Variables
from leastdist.numerics.arrays import Array

MAX_STATEMENTS = 20_000
_OPENS_ARRAY = r"(?:[\w.]++ ?\(\s*+|-)?[\[({]"
_LOOKS_LIKE_CODE = re.compile(
    rf"^[^\n#%=]{{0,200}}+(?<![<>])=\s{{0,200}}+{_OPENS_ARRAY}\s*+[-+−.\d\[({{%#']"
    r"|^[\w .>(]{0,60}?(?:lsq\w{3,7}|nnls)\(\s*+(?:[\w.]++\()?\["
    r"|^[^\n#%]{0,200}?\b[Ab] ?= ?(?:[\w.]++\()?\["
    r"|^[^\n#%=]{0,200}+= ?(?:\w++\.)?(?:as)?mat(?:rix)?\(['\"][-+.\d\[ ]"
    r"|^[ \t]*+(?:[Ab]: *+|Out\[\d+\]: *+)?(?:(?:\w+\.)?(?:array|[mM]atrix|tensor)\(\s*+)?"
    r"(?:\[(?!\d+,?\] +[-\d]|\d+ rows)|\{|\((?=\())\s{0,200}+[-+−.\d\[({]",
    re.MULTILINE,
)
_NOT_CODE = re.compile(
    r"(?=[%#\"'./\\ \t])(?:"
    r"(?P<block>^[ \t]*+[%#]\{[ \t]*+$(?s:.*?)(?:^[ \t]*+[%#]\}|\Z)"
    r"|\"\"\"(?s:.*?)(?:\"\"\"|\Z)|(?<![\w\])}.'])'''(?s:.*?)(?:'''|\Z))"
    r"|(?P<text>\"[^\"\n]{0,500}+\"|(?<![\])}.'])(?<![^\Wfr])(?<!\w[fr])(?<!\] )'[^'\n]{0,500}+')"
    r"|(?P<joined>(?<=\S)[ \t]{0,99}+(?:\.\.\.[ \t]*+(?:[%#A-Za-z].*+)?|\\)\n)"
    r"|(?:#|%(?<!\d%)|%(?![;,]|[-+\d .,;%/]{0,999}+\])|(?<![\d\]])(?<![\d\]] )//).*+)",
    re.MULTILINE,
)
_SCRIPT_LINE = re.compile(
    r"[\w.,\[\]() :]{1,99}+[-+*/]?=|[\w.]++\("
    r"|(?:import|from|using|load|clear|clc|close|format|function|def|return|for|if|end)\b"
)
_COMPUTES = re.compile(r"(?m)(?:^|;) *+(?:[\w, \[\]]{1,40}+= *+(?:[\w.]++ ?\(|.{0,200}?\w ?[*\\@])|load\b)")
_MATRIX_STRING = re.compile(r"""(?:(?<=matrix\()|(?<=mat\())(['"])\[?([-+\d.,;/eE ]++)\]?\1""")
# p among the sizes of a new array, as the end of a loop, or in a comment that says what it counts.
_P_AS_SIZE = re.compile(
    r"\b(?:zeros|ones|eye|empty|rand[ni]?|reshape|range)\(\(?(?:[\w-]++, ?){0,2}p\b|\d ?: ?p\b"
    r"|\bp ?= ?[\d.]++[ ;]*+[%#].{0,40}?(?i:number of|predictors|columns|features|degree|probability)"
)
_P_AS_EXPONENT = re.compile(
    r"(?:\bnorm|least_\w{1,9})\(.{0,200}?[,=] ?p\b|\bp ?= ?[\d.]++[ ;]*+[%#].{0,60}?(?i:norm|exponent)"
)
_NAME = r"(?<![\w.])[A-Za-z_][\w.]*+"
_TYPE = r"[\w.]*?(?:ndarray|Array|list|float)"
_ASSIGNS = rf"(?:: *+{_TYPE}{GROUP}? *+)?(?::?=(?!=)|<-|:(?=\s*+(?:array)?{GROUP}))"
_STATEMENT_END = re.compile(rf"[;\n]|(?<=[\s,:])(?!(?<=: ){_TYPE}\b|(?<=:){_TYPE}\b)(?={_NAME} *+{_ASSIGNS})")
_ASSIGNMENT = re.compile(rf"\s*+({_NAME}) *+{_ASSIGNS}(.*)", re.DOTALL)
_TARGET_LIST = re.compile(r"\s*+(?:\w++ *+, *+){1,20}+")
_UNPACKING = re.compile(rf"({_TARGET_LIST.pattern}\w++|{GROUP}) *+=(?!=)(.*)", re.DOTALL)
_BOTH_SIZES = re.compile(r" *+(?:size\((\w++)\)|(\w++)\.shape)")
_CHANGE = re.compile(
    rf"({_NAME})(?: *+{GROUP})*+ *+(?:[-+*/^@.]{{0,2}}=(?!=))"
    rf"|(?<![\w.])(\w++)\.(?:append|extend|insert|pop|remove|reverse|sort|fill|resize){GROUP}"
)


def looks_like_code(text: str) -> bool:
    return any(bracket in text for bracket in "[({") and _LOOKS_LIKE_CODE.search(text) is not None


def looks_like_script(text: str) -> bool:
    """Whether this is code with no array written out. A table may have a formula as its title."""
    lines = [line.strip(" \t>") for line in text[:10_000].split("\n")]
    lines = [line for line in lines if line[:1] not in "#%"]
    rows = sum(
        re.search(r"(?:^|[\s,;|])[-+]?[\d.]++$", line) is not None and "=" not in line for line in lines
    )
    statements = sum(_SCRIPT_LINE.match(line) is not None for line in lines)
    return not rows and 2 * statements > len(lines) and _COMPUTES.search("\n".join(lines)) is not None


def has_solver(text: str) -> bool:
    """Whether the text calls a solver that takes constraints, outside its comments and strings."""
    return calls_solver(text) and calls_solver(_bare_code(text))


def code_variables(text: str, is_vector: bool = False) -> Variables:
    """`is_vector` says that an array with no name is b."""
    check_size(text)
    variables, entries = Variables(), 0
    about_p = "\n".join(line[:500] for line in text.split("\n") if "p" in line)
    if _P_AS_EXPONENT.search(about_p):
        variables.p_is_size = False
    elif _P_AS_SIZE.search(about_p):
        variables.p_is_size = True
    previous = ""
    call: Call | None = None
    sources: dict[str, str] = {}  # the text of each variable that is given once
    for line, shape, groups in _statements(text):
        is_loop, previous = previous in ("for", "parfor"), shape
        call = call_in(with_groups(shape, iter(groups)), line, call)
        for name, value, own_groups in _targets(shape, groups, variables):
            is_repeated = name in variables.values
            if value is None or is_loop or (call and is_repeated and value.strip()):
                sources.pop(name, None)
                refusal = f"Line {line} changes {name}. Code is read but never run, so write out its numbers."
                variables.give(name, UnknownValue(refusal))
                continue
            if not is_repeated:
                sources[name] = with_groups(value, iter(own_groups)).strip()
            elif value.strip():
                sources.pop(name, None)
            # Of two arrays with no names, the second is b.
            second = name.startswith("array ") and (is_vector or bool(variables.values))
            _assign(variables, name, value, own_groups, line, second or name in ("b", "B", "y"))
            entries += np.size(variables.values[name])
            check_entries(entries // 2, "The code")  # copies, as in C = A, count too
    if call:
        take_call(call, variables, sources)
    else:
        take_named_constraints(variables, sources)
    return _with_rows_stacked(variables)


def _with_rows_stacked(variables: Variables) -> Variables:
    """A loop that prints a matrix gives a list on each line."""
    shapes = {
        np.shape(value) if name.startswith("array ") else () for name, value in variables.values.items()
    }
    if len(variables.values) > 1 and len(shapes) == 1 and shapes.pop()[:1] == (1,):
        return Variables(
            {"the array": np.vstack(list(variables.values.values()))}, ["Each list was read as a row."]
        )
    return variables


def _targets(
    shape: str, groups: list[str], variables: Variables
) -> Iterator[tuple[str, str | None, list[str]]]:
    """Each variable that a statement sets, with its value's outline (None if unknown) and groups."""
    if assignment := _ASSIGNMENT.fullmatch(shape):
        value = assignment[2]
        yield assignment[1].rpartition(".")[2], value, groups[len(groups) - value.count(GROUP) :]
    elif unpacking := _UNPACKING.fullmatch(shape):
        targets = unpacking[1]
        if targets == GROUP:
            targets, *groups = groups
        names = re.findall(r"\w+", targets[:200])
        values = unpacking[2].split(",")
        if len(names) == 2 and (of := _BOTH_SIZES.fullmatch(with_groups(unpacking[2], iter(groups)))):
            values = [f"size{GROUP}"] * 2
            groups = [f"({of[1] or of[2]}, {axis})" for axis in (1, 2)]
        for name, value in zip(
            names, values if len(values) == len(names) else [None] * len(names), strict=True
        ):
            count = value.count(GROUP) if value else 0
            yield name, value, groups[:count]
            groups = groups[count:]
    elif change := _CHANGE.search(shape):
        yield (change[1] or change[2]).partition(".")[0], None, []
    elif _is_bare_array(shape, groups):
        yield variables.unnamed(), shape, groups


def _bare_code(text: str) -> str:
    """The code without its comments, prompts and strings, and with its line numbers unchanged."""
    if ">>> " in text or "...: " in text:
        text = re.sub(r"(?m)^(?:>>>|\.\.\.| {1,9}\.\.\.:)(?= |$)", "", text)
    text = re.sub(r"(?m)^(?:In |Out)\[\d*\]:", "", text)
    text = re.sub(r"np\.(?:float|int)\d\d\(([^()\[\]]{1,40})\)", r"\1", text)
    if "mat" in text:
        text = _MATRIX_STRING.sub(lambda string: f"[{string[2].replace(',', ' ')}]", text)
    text = _NOT_CODE.sub(_replacement, text)
    # A value may begin on the line after its name.
    return re.sub(r"(?<=[=:])\s++(?=\[|array\()", lambda gap: gap[0].replace("\n", JOINED), text)


def _replacement(found: re.Match[str]) -> str:
    if found["text"]:
        return found[0] if re.fullmatch(r".-?\w*.", found[0]) else '""'
    return JOINED if found["joined"] else "\n" * found[0].count("\n")


def _statements(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each statement's first line, outline and groups."""
    shape, groups = outline(_bare_code(text))
    shape += "\n"
    line, start, used, count = 1, 0, 0, 0
    for end in _STATEMENT_END.finditer(shape):
        statement = shape[start : end.start()]
        if not end[0] and _TARGET_LIST.fullmatch(statement):
            continue
        own = groups[used : used + statement.count(GROUP)]
        if statement.strip():
            check_count(count := count + 1, MAX_STATEMENTS, "statements", "The code")
            yield line, re.sub(r"(?:[,.]| and)$", "", statement.strip()), own
        line += lines_in(shape[start : end.end()]) + sum(map(lines_in, own))
        start, used = end.end(), used + len(own)


def _is_bare_array(shape: str, groups: list[str]) -> bool:
    begins = re.match(rf"-?(?:(?:\w+\.)?(?:array|[mM]atrix|tensor))?{GROUP}", shape)
    return begins is not None and re.search(r"(?<!\w)(?:\d|nan|inf)", groups[0]) is not None


def _assign(
    variables: Variables, name: str, shape: str, groups: list[str], line: int, is_vector: bool
) -> None:
    if not shape.strip() and name in variables.values:
        return  # MATLAB echoing the value
    refers_to_itself = False

    def known(other: str) -> Array | None:
        nonlocal refers_to_itself
        refers_to_itself |= other == name
        is_unknown = other not in variables.values or isinstance(variables.values[other], UnknownValue)
        return None if is_unknown else variables.get(other)

    try:
        text = shape.replace(GROUP, "".join(groups[:1])).strip() if name in ("p", "P") else ""
        if re.fullmatch(r"""(?i)(?:\w+\.)?inf|∞|(?:float\()?['"]inf(?:inity)?['"]\)?""", text):
            value = np.array([[np.inf]])
        else:
            value = parse_value(shape, groups, name, known, is_vector)
    except InputError as error:
        variables.give(
            name, error if str(error).startswith("Line ") else type(error)(f"Line {line}: {error}")
        )
        return
    if refers_to_itself:
        del variables.values[name]
    variables.give(name, value)
