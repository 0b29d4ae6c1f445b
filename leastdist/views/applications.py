"""One application as a visitor has left it, with its lists and buttons."""

from collections.abc import Callable
from dataclasses import dataclass, field

from leastdist.player.session.undo import UndoHistory
from leastdist.teaching.applications.application import Application, Setup
from leastdist.views.controls import Control, Notice
from leastdist.views.pictures import Drag

REMOVE, UNDO = "remove", "undo"


@dataclass
class ApplicationState:
    """`remarks` tell what the last action could not do. `on_change` hears of each new setup."""

    application: Application
    setup: Setup
    remarks: list[str] = field(default_factory=list)
    earlier: UndoHistory[Setup] = field(default_factory=UndoHistory)
    on_change: Callable[[Application, Setup], None] | None = None

    def change(self, setup: Setup, gesture: str | None = None) -> None:
        self.earlier.keep(self.setup, gesture)
        self._show(setup)

    def move(self, drag: Drag) -> None:
        self.change(self.application.dragged(self.setup, drag.handle, drag.to), drag.gesture)

    def use(self, name: str, value: str | None = None) -> None:
        """One of its lists or buttons."""
        application, setup = self.application, self.setup
        if name in application.options:
            if value:
                self.change(application.chosen(setup, name, value))
        elif name == UNDO:
            if self.earlier:
                self._show(self.earlier.pop())
        elif name != REMOVE:
            self.change(application.added(setup, name))
        elif application.can_remove(setup):
            self.change(application.removed(setup))
        else:
            self.remarks = ["The problem cannot do without that one. Add another first."]

    def lists(self) -> list[Control]:
        def chosen(name: str) -> str | None:
            is_replaced = self.application.options[name].makes_points and self.setup.is_own
            return None if is_replaced else self.setup.choices[name]

        return [
            Control(name, option.label, "list", chosen(name), option.values, help="Your data")
            for name, option in self.application.options.items()
        ]

    def buttons(self) -> list[Control]:
        undo = Control(UNDO, "Undo", "button")
        if not (editing := self.application.editing):
            return [undo]
        is_full = not self.application.can_add(self.setup)
        additions = [Control(label, label, "button", disabled=is_full) for label in editing.additions]
        return [*additions, Control(REMOVE, f"Remove the boxed {editing.noun}", "button"), undo]

    def notices(self) -> list[Notice]:
        guesses = Notice("warning", "", "Check how your data were read.", self.setup.warnings)
        return [*(Notice("warning", remark) for remark in self.remarks), *[guesses] * bool(guesses.points)]

    def _show(self, setup: Setup) -> None:
        self.setup, self.remarks = setup, []
        if self.on_change:
            self.on_change(self.application, setup)
