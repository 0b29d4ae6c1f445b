"""Check my step: a worksheet for one iteration of the problem in the sidebar."""

from dataclasses import dataclass, field

import streamlit as st

from leastdist.errors import InputError
from leastdist.io.notation import to_html, to_plain
from leastdist.model.problem import Kind, Problem
from leastdist.pictures.marks import Phase
from leastdist.pictures.views import main_views
from leastdist.teaching.exhibit import paragraphs, shown
from leastdist.teaching.practice.by_hand import HandRun, Quantity
from leastdist.teaching.practice.entries import read_entry
from leastdist.teaching.practice.marking import Grade, Marked, mark
from leastdist.teaching.practice.questions import asked, question, symbol
from leastdist.teaching.practice.statements import setting, statement
from leastdist.ui import workspace
from leastdist.ui.editor import editor
from leastdist.ui.pictures import pictures
from leastdist.ui.player import current_run
from leastdist.ui.teaching.exercises import own_solution_download
from leastdist.ui.teaching.exhibit_widgets import block
from leastdist.ui.widgets import show_error

HELP = ("Hint", "Answer", "Hide")  # what the button offers when nothing, the hint, or the answer is shown


@dataclass
class Worksheet:
    """What was typed for one problem, how it was marked, and how much help was asked for."""

    problem: Problem | None = None
    k: int = 0
    texts: dict[Quantity, str] = field(default_factory=dict)
    marked: dict[Quantity, Marked] = field(default_factory=dict)
    helped: dict[Quantity, int] = field(default_factory=dict)

    def begin(self, problem: Problem) -> None:
        """What was typed stays if the student is only mending one number of the problem."""
        old, self.problem = self.problem, problem
        if (
            old is None
            or old.A.shape != problem.A.shape
            or (old.A != problem.A).sum() + (old.b != problem.b).sum() > 1
        ):
            self.k, self.texts = 0, {}
        self.marked, self.helped = {}, {}

    def clear(self) -> None:
        self.texts, self.marked, self.helped = {}, {}, {}

    def type(self, key: Quantity, text: str) -> None:
        self.texts[key] = text
        # Later entries may have been worked from this one.
        self.marked = {other: marked for other, marked in self.marked.items() if other.precedes(key)}


def check_step(kind: Kind) -> None:
    problem = editor(kind)
    run = current_run(problem, kind).run
    sheet = workspace.memory(f"worksheet {kind.value}", Worksheet)
    if sheet.problem is not problem:
        sheet.begin(problem)
    if not run.iterates:
        why = run.solution.message if run.history else "The thesis's algorithms need 1 < p < ∞."
        st.info(f"There are no steps to check. {why} Change the problem in the sidebar.")
        own_solution_download(run, problem)
        return

    hand_run = HandRun(run)
    beside, work = st.columns([1, 1.45], gap="medium")
    with work, st.container(key="worksheet"):
        k = _iteration(sheet, len(run.history) - 1)
        for key in asked(hand_run, k):
            _row(hand_run, sheet, key)
        st.button("Clear my entries", on_click=sheet.clear)
    with beside:
        block(statement(run, problem.norm_choice) + setting(run) + paragraphs(*_givens(hand_run, k)))
        pictures(main_views(run)[0].panels[:1], "step picture", height=300, k=k, phase=Phase.PROJECT)
        own_solution_download(run, problem)


def _iteration(sheet: Worksheet, last: int) -> int:
    def choose() -> None:
        sheet.k = workspace.widget_value("iteration") or 0

    sheet.k = min(sheet.k, last)
    workspace.set_widget_value("iteration", sheet.k)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.number_input(f"Iteration k (0 to {last:,})", 0, last, key="iteration", on_change=choose, width=170)
        st.caption("Fill in any line and press Enter. Write a vector as 0.47, -0.29. Rounding is fine.")
    return sheet.k


def _row(hand_run: HandRun, sheet: Worksheet, key: Quantity) -> None:
    words, name = question(hand_run, key), to_plain(f"${symbol(hand_run, key)}$")
    field_key, helped = (
        f"entry {hand_run.run.instance.kind.value} {key.name} {key.k}",
        sheet.helped.get(key, 0),
    )

    def more_help() -> None:
        sheet.helped[key] = (helped + 1) % len(HELP)

    workspace.set_widget_value(field_key, sheet.texts.get(key, ""))
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width=175, key=f"asked-{field_key}"):
            block(f"<b>{to_html(f'${symbol(hand_run, key)}$')}</b> <small>{words.meaning}</small>")
        st.text_input(
            name,
            key=field_key,
            on_change=lambda: sheet.type(key, workspace.widget_value(field_key)),
            label_visibility="collapsed",
            placeholder="a number"
            if hand_run.right(key).ndim == 0
            else f"{hand_run.right(key).size} numbers",
            autocomplete="off",
        )
        st.button(HELP[helped], key=f"help {field_key}", on_click=more_help, width=76)
    with st.container(key=f"slot-{field_key}"):
        try:
            said = _marking(hand_run, sheet, key, name)
        except InputError as error:
            show_error(error)
            said = ""
        if helped:
            said += f'<p class="ld-marking" role="status"><b>Hint.</b> {to_html(words.hint)}</p>'
        if helped == 2:
            said += f'<p class="ld-marking" role="status"><b>Answer.</b> {to_html(words.working)}</p>'
        if said:
            block(said)


def _marking(hand_run: HandRun, sheet: Worksheet, key: Quantity, name: str) -> str:
    if not sheet.texts.get(key, "").strip():
        return ""
    if key not in sheet.marked:
        entry = read_entry(sheet.texts[key], hand_run.right(key).shape, name)
        sheet.marked[key] = Marked(entry, mark(hand_run, key, entry, sheet.marked))
    marking = sheet.marked[key].marking
    sign, look = (
        ("✓", "accepted")
        if marking.accepted
        else ("?", "unsure")
        if marking.grade is Grade.UNSURE
        else ("✗", "refused")
    )
    return f'<p class="ld-marking ld-{look}" role="status">{sign} {to_html(marking.message)}</p>'


def _givens(hand_run: HandRun, k: int) -> list[str]:
    """What iteration k starts from, and why it may have fewer lines than another."""
    ascent, said = hand_run.run.history[k].ascent, []
    if k:
        names = ("g", "r", "alpha", *(("beta", "gamma") if hand_run.equations else ()))
        known = [key for key in hand_run.keys(k - 1) if key.name in names]
        said += [
            "From before: "
            + ", ".join(f"${symbol(hand_run, key)} = {shown(hand_run.tidy(key), 6)}$" for key in known)
            + "."
        ]
    if ascent is None:
        return [*said, "The run stops in this iteration, so there is no $μ$ or $α$."]
    return (
        [*said, "This iteration takes the shortcut, so there is no $μ$ or $α$."] if ascent.shortcut else said
    )
