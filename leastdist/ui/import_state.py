"""One visitor's import: the source that was read last, and what they have chosen for it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from leastdist.errors import InputError
from leastdist.io.read.assembly import names_b
from leastdist.io.read.choices import RoleChoice
from leastdist.io.read.table import NO_CHOICE, Table, VariableChoice
from leastdist.ui.workspace import session

T = TypeVar("T")


@dataclass
class ImportState:
    """The session holds the text, and this the files and choices, which a widget forgets on another page."""

    uploads: dict[str, Any] = field(default_factory=dict)  # by their widgets' keys
    has_b_file: bool = False
    text_is_latest: bool = True
    is_open: bool = False  # the source has been given, and not yet used
    accepted: tuple[str, ...] | None = None  # use the problem once it is read, if it has no other warnings
    results: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)
    source: str = ""  # the text, or the file's id
    table: Table | None = None  # the last that could be read
    sheet: str | None = None
    variables: VariableChoice = NO_CHOICE
    roles: RoleChoice = field(default_factory=RoleChoice)
    ones: bool = False
    b_file: str | None = None  # the id of the file for b that has been used with a source
    leftover_b_file: str | None = None  # and of one that was given for an earlier problem

    @property
    def text(self) -> str:
        return session().pasted

    def once(self, stage: str, inputs: Hashable, work: Callable[[], T]) -> T:
        """What `work` returns or raises, computed only when its inputs change."""
        if stage not in self.results or self.results[stage][0] != inputs:
            try:
                self.results[stage] = inputs, work()
            except InputError as error:
                error.__cause__ = error.__context__ = None  # their frames hold every cell that was read
                self.results[stage] = inputs, error
        if isinstance(result := self.results[stage][1], InputError):
            raise result.with_traceback(None)
        return result

    def take(self, table: Table) -> None:
        """Choices go over to a source that was only mended. Another problem starts afresh."""
        old, self.table = self.table, table
        if old is table:
            return
        kept = self.roles.after_mending(old, table) if old else None
        self.roles, self.ones = kept or RoleChoice(), self.ones and kept is not None
        if old and not table.lacks_b and table.width != 1:
            gained_b = names_b(table) and not (kept and names_b(old))
            if gained_b or not (kept or old.values.shape == table.values.shape):
                self.leftover_b_file = self.b_file
