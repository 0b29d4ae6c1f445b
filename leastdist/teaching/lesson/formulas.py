"""A lecturer's LaTeX formula as MathML that can load nothing and link nowhere."""

from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from leastdist.errors import InputError

_ELEMENTS = {"math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mstyle", "mfrac", "msqrt", "mroot"}
_ELEMENTS |= {"msub", "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd"}
_ATTRIBUTES = {"display", "displaystyle", "stretchy", "mathvariant", "width", "linethickness", "accent"}


def to_mathml(latex: str, display: bool = False) -> str:
    """HTML on one line. A formula that cannot be set rightly raises InputError."""
    try:
        tree = convert_to_element(latex, display="block" if display else "inline")
    except Exception as error:
        raise InputError(f"The formula “{latex}” cannot be read.") from error
    return f'<span class="ld-latex">{_html(tree)}</span>'


def _html(node: Element) -> str:
    text = unescape(node.text or "").replace("\n", " ")
    if node.tag not in _ELEMENTS or text.startswith("\\"):
        raise InputError(f"“{text or node.tag}” is not known in a formula.")
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in node.items() if name in _ATTRIBUTES)
    return f"<{node.tag}{attributes}>{escape(text)}{''.join(map(_html, node))}</{node.tag}>"
