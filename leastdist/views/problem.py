"""The page of one problem: the editor, the player with its iteration table, and beneath it the result."""

from collections.abc import Iterator
from contextlib import suppress

from leastdist.errors import InputError
from leastdist.model.problem import Kind
from leastdist.player.session.actions import TogglePin
from leastdist.player.session.runs import PageRun
from leastdist.views import result
from leastdist.views.editor import EditorView, PageWithEditor
from leastdist.views.files import File, TableFiles, iteration_files, player_file, problem_files
from leastdist.views.parts import (
    Drawn,
    Later,
    Notice,
    Scoped,
    box,
    button,
    download,
    header,
    html,
    note,
    row,
    table_downloads,
    unchanged,
)
from leastdist.views.player import PlayerView
from leastdist.views.view import Go, Message
from leastdist.views.visit import Visit

PIN_HELP = (
    "Pin a run, change p, λ, the method or the problem, and step through the two together. "
    "With Shift, ← and → jump an iteration."
)


class ProblemView(PageWithEditor):
    kind: Kind

    def __init__(self, visit: Visit) -> None:
        super().__init__(EditorView(visit, self.kind.function_name, with_method=True))
        self.player = self.children["player"] = PlayerView(visit, self.editor.page)

    def draw(self) -> Iterator[Drawn]:
        yield self.editor.beside(
            Later("run", self._run), header("Keep and share"), self.editor.share(), self._files()
        )

    def receive(self, name: str, message: Message) -> Go | None:
        if name == "pin":
            self.editor.act(TogglePin())
        elif name == "other method":
            self.editor.act(result.OTHER_METHOD[1])
        return super().receive(name, message)

    def files(self) -> list[File]:
        table, others = self._table_and_other_files()
        return [*table.whole, *table.bare, *others]

    def _run(self) -> Iterator[Drawn]:
        try:
            yield Scoped("player", list(self.player.draw_run()))
        except InputError as error:
            yield Notice("error", str(error))
            yield row(self.solve_button("Solve it on the Solve page →"))
            return
        yield row(button("pin", "Unpin" if self.editor.page.pinned else "Pin this run"), note(PIN_HELP))
        if self.visit.is_dragging:
            yield unchanged("result")
        else:
            yield box("result", *self._result(self.player.run()))

    def _result(self, page_run: PageRun) -> Iterator[Drawn]:
        solution = page_run.run.solution
        if notice := result.true_optimum(page_run):
            yield notice
            yield row(
                button("other method", result.OTHER_METHOD[0]) if page_run.run.refused else None,
                self.solve_button("See it with its proof on the Solve page →"),
            )
        yield header("The result and its certificate")
        yield result.outcome(solution)
        yield from result.caveats(solution)
        yield html(result.certificate_html(solution))

    def _files(self) -> Later:
        def buttons() -> Iterator[Drawn]:
            table, others = self._table_and_other_files()
            yield row(*(table_downloads(table) if table.whole else ()), *map(download, others))

        return Later("files", buttons)

    def _table_and_other_files(self) -> tuple[TableFiles, list[File]]:
        problem = self.editor.page.contents.problem
        no_table = TableFiles([], [])
        with suppress(InputError):  # the problem can be taken away even where its run is refused
            run = self.player.run().run
            table = iteration_files(run.solution) if run.has_steps else no_table
            return table, [
                *problem_files(problem, self.kind, run.solution),
                player_file(run, problem),
            ]
        return no_table, problem_files(problem, self.kind, None)


class LeastErrorView(ProblemView):
    kind = Kind.LEAST_ERROR


class LeastNormView(ProblemView):
    kind = Kind.LEAST_NORM


class LeastDistanceView(ProblemView):
    kind = Kind.LEAST_DISTANCE
