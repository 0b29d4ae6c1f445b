"""Lets a view use the sound parts of an address beside a damaged one."""

from collections.abc import Iterator
from contextlib import contextmanager

from leastdist.errors import InputError


class LinkFaults:
    def __init__(self) -> None:
        self.messages: list[str] = []

    @contextmanager
    def noted(self) -> Iterator[None]:
        """Note a fault in the part that is read here, and go on."""
        try:
            yield
        except InputError as error:
            self.messages.append(str(error))

    def report(self) -> None:
        """Raise one InputError for all that was noted."""
        if self.messages:
            raise InputError(" ".join(dict.fromkeys(self.messages)))
