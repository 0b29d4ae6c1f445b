"""Text that was pasted into a published page, and how the reader understood it."""

from typing import NamedTuple

from leastdist.errors import InputError
from leastdist.model.problem import Kind, Problem


class Pasted(NamedTuple):
    text: str = ""
    problem: Problem | None = None
    fault: str = ""
    ones: bool = False

    @classmethod
    def of(cls, text: str, kind: Kind, ones: bool = False, shown: Problem | None = None) -> "Pasted":
        """Read the text. `shown` is the page's problem, which it may go on to replace."""
        if not text.strip():
            return cls(text, ones=ones)
        # Late, so that a page is ready sooner.
        from leastdist.io.read.assembly import assemble
        from leastdist.io.read.reader import read_table

        try:
            return cls(text, assemble(read_table(text), ones=ones, kind=kind, shown=shown), ones=ones)
        except InputError as error:
            return cls(text, fault=str(error), ones=ones)

    @property
    def approval(self) -> str:
        """The name of the button that uses it. One that was drawn beside other guesses has another."""
        return " ".join(["use", *(self.problem.warnings if self.problem else ())])
