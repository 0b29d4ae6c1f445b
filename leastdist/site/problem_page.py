"""A published problem page: it turns messages into actions on the app's session, and returns its views."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from leastdist.errors import InputError
from leastdist.io.stored.link import link_to
from leastdist.methods.driver import Progress
from leastdist.model.problem import Problem
from leastdist.player.recording import Data
from leastdist.player.session import actions
from leastdist.player.session.runs import PageRun
from leastdist.player.session.saving import resume, saved
from leastdist.site import forms
from leastdist.site.addresses import site_address
from leastdist.site.forms import form
from leastdist.site.pasting import Pasted
from leastdist.teaching.examples import examples_of
from leastdist.views import address, editor, files, result
from leastdist.views.controls import Control, Notice
from leastdist.views.pages import ROUTES
from leastdist.views.pictures import Drag, Message
from leastdist.views.player import PlayerState, player_data

BUTTONS: dict[str, actions.Action] = {
    forms.UNDO: actions.Undo(),
    "pin": actions.TogglePin(),
    "dismiss": actions.DismissWarnings(),
    "other method": result.OTHER_METHOD[1],
}


class WorkerProblem:
    def __init__(self, name: str, parts: Mapping[str, str], kept: str) -> None:
        self.name, self.session, self.player = name, address.new_session(), PlayerState()
        self.page = self.session.pages[name]
        self.kind = self.page.contents.kind
        self.answered: dict[str, str] = {}
        self.faults: list[Notice] = []
        self.elsewhere: str | None = None
        self.shown: PageRun | None = None
        self.pinned: PageRun | None = None
        self.refusal = ""
        if parts.get("problem") == address.TOO_LARGE:
            resume(self.session, kept)
        try:
            if "problem" in parts:
                address.open_link(self.session, name, address.linked_problem(parts["problem"]), parts.get)
        except InputError as error:
            self.faults = [Notice("error", str(error))]
        resume(self.session, kept)
        self.pasted = Pasted.of(self.session.pasted, self.kind)

    def answer(self, messages: list[Message], progress: Progress | None) -> Iterator[Data]:
        """The fields come first, since the run may be slow."""
        for message in messages:
            self._receive(message)
            self.answered[message["widget"]] = message["id"]
        yield {"problem": self.problem_data(), "answered": self.answered, "saved": saved(self.session)}
        self.elsewhere = None
        self.run(progress)
        yield {}
        for _ in self.shown.recorder.stages() if self.shown else ():
            yield {}
        wanted = [message["control"] for message in messages if message["widget"] in ("files", "tabular")]
        for file in (file for group in self._files() for file in group if file.name in wanted):
            yield {"file": {"name": file.name, "mime": file.mime, "text": file.text()}}
        yield {"done": True, "run": self.run_data(), "answered": self.answered}

    def act(self, action: actions.Action) -> None:
        self.faults = []
        self.session.apply(self.name, action)

    def _receive(self, message: Message) -> None:
        contents, widget, name = self.page.contents, message["widget"], message.get("control", "")
        if widget == "player":
            self.player.receive(message, self.shown, self._move)
        elif widget == "grid":
            self.act(editor.grid_action(contents, message))
        elif widget == "bounds":
            for action in editor.bounds_actions(contents, message):
                self.act(action)
        elif widget == "paste":
            self._paste(name, message["value"])
        elif widget == "examples":
            self.act(editor.loading(message["value"], examples_of(self.kind), contents))
        elif name == forms.REMOVE:
            self.act(actions.RemoveRows(editor.further_rows(contents)[0]))
        elif widget not in ("files", "tabular"):
            self.act(BUTTONS.get(name) or actions.Type(name, message["value"]))

    def _move(self, drag: Drag) -> Problem:
        self.act(actions.MoveHandle(drag.handle, drag.to, drag.gesture))
        return self.page.contents.problem

    def _paste(self, name: str, value: Any) -> None:
        if name == forms.TEXT:
            self.session.pasted = value
        approval = self.pasted.approval
        ones = value if name == forms.ONES else self.pasted.ones
        self.pasted = Pasted.of(self.session.pasted, self.kind, ones, self.page.contents.problem)
        if name == approval and (problem := self.pasted.problem):
            if problem.kind is None or problem.kind is self.kind:
                self.act(actions.Load(problem))
                return
            # As in the app, a text that says it is another problem opens on that problem's page.
            other = self.session.apply(problem.kind.function_name, actions.Load(problem)).contents
            try:
                self.elsewhere = site_address(link_to(other.problem, other.kind))
            except InputError:
                page = ROUTES[problem.kind.function_name].menu
                self.pasted = Pasted(
                    self.pasted.text, fault=f"This is Problem {problem.kind}. Paste it on {page}."
                )

    def problem_data(self) -> Data:
        """In the shape of `ProblemData` in `web/messages.d.ts`."""
        contents = self.page.contents
        guesses = result.reader_notices(contents.problem)
        return {
            "heading": editor.heading(contents, ROUTES[self.name].heading),
            "editor": forms.editor_data(self.page, self.pasted),
            "notices": [notice.data() for notice in (*self.faults, *editor.fault_notices(contents))],
            "forms": {
                "guesses": form(
                    [Control("dismiss", "They are right", "button")] * bool(guesses), "", guesses
                ),
                "pin": form([Control("pin", editor.pin_label(self.page), "button")], editor.PIN_HELP),
            },
            "address": address.address_of(self.page),
            "share": address.share_data(contents),
            "elsewhere": self.elsewhere,
        }

    def run(self, progress: Progress | None) -> None:
        page, run = self.page, partial(self.player.run, self.session, kind=self.kind, progress=progress)
        try:
            self.pinned = run(page.pinned.problem) if page.pinned else None
            self.shown = run(page.contents.problem)
        except InputError as error:
            self.shown, self.refusal = None, str(error)

    def run_data(self) -> Data:
        """Of the last run, in the shape of `RunData`."""
        player, outcome, certificate, offer = None, [Notice("error", self.refusal)], "", form()
        if shown := self.shown:
            solution = shown.run.solution
            player = player_data(shown, moved=self.page.keeps_place, pinned=self.pinned, in_address=True)
            outcome = [result.outcome(solution), *result.caveats(solution)]
            certificate = result.certificate_html(solution)
            if optimum := result.true_optimum(shown):
                other = [Control("other method", result.OTHER_METHOD[0], "button")] * bool(shown.run.refused)
                offer = form(other, notices=[optimum])
        whole, bare = (
            [Control(file.name, file.label, "button") for file in group] for group in self._files()
        )
        return {
            "player": player,
            "outcome": [notice.data() for notice in outcome],
            "certificate": certificate,
            "runForms": {"optimum": offer, "files": form(whole), "tabular": form(bare, files.TABULAR_HELP)},
        }

    def _files(self) -> files.TableFiles:
        problem = self.page.contents.problem
        if self.shown is None:
            return files.TableFiles(files.problem_files(problem, self.kind, None), [])
        solution = self.shown.run.solution
        whole, bare = files.iteration_files(solution) if self.shown.run.has_steps else ([], [])
        own = [*files.problem_files(problem, self.kind, solution), files.player_file(self.shown.run, problem)]
        return files.TableFiles([*whole, *own], bare)
