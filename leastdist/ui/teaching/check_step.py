"""Check my step: a worksheet for one iteration of the problem in the sidebar."""

from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from leastdist.errors import InputError
from leastdist.io.notation import to_html, to_plain
from leastdist.io.stored.link import MAX_TOKEN
from leastdist.model.problem import Kind, Problem
from leastdist.pictures.marks import Phase
from leastdist.pictures.views import main_views
from leastdist.teaching.exhibit import equals, paragraphs
from leastdist.teaching.practice.by_hand import SEARCH, HandRun, Quantity
from leastdist.teaching.practice.entries import read_entry
from leastdist.teaching.practice.identity import Identity, identity, is_mended
from leastdist.teaching.practice.marking import Grade, Marked, Marking, accepted_lines, mark
from leastdist.teaching.practice.own_work import OwnWork
from leastdist.teaching.practice.questions import asked, question, symbol
from leastdist.teaching.practice.saved_entries import decode_entries, encode_entries
from leastdist.teaching.practice.statements import setting, statement
from leastdist.ui import workspace
from leastdist.ui.editor import editor
from leastdist.ui.pictures import pictures
from leastdist.ui.player import current_run
from leastdist.ui.teaching.address import restored, shows_problem_of_address
from leastdist.ui.teaching.exercises import own_solution_download
from leastdist.ui.teaching.exhibit_widgets import block
from leastdist.ui.widgets import show_error

IN_ADDRESS = ("k", "entries")
HELP = ("Hint", "Answer", "Hide")  # what the button offers when nothing, the hint, or the answer is shown


@dataclass
class Worksheet:
    """What was typed for one problem, how it was marked, and how much help was asked for."""

    problem: Problem
    k: int = 0
    texts: dict[Quantity, str] = field(default_factory=dict)
    cleared: dict[Quantity, str] = field(default_factory=dict)
    marked: dict[Quantity, Marked] = field(default_factory=dict)
    unread: dict[Quantity, InputError] = field(default_factory=dict)
    helped: dict[Quantity, int] = field(default_factory=dict)

    @property
    def is_blank(self) -> bool:
        return not any(self.texts.values())

    def clear(self) -> None:
        self.cleared, self.texts, self.marked, self.helped = self.cleared | self.texts, {}, {}, {}

    def bring_back(self) -> None:
        """A line that was typed anew stays as it is."""
        typed = {key: text for key, text in self.texts.items() if text}
        self.texts, self.cleared, self.marked = self.cleared | typed, {}, {}

    def type(self, key: Quantity, text: str) -> None:
        self.texts[key] = text
        # Later entries may have been worked from this one.
        self.marked = {other: marked for other, marked in self.marked.items() if other.precedes(key)}

    def mark_up_to(self, hand_run: HandRun, k: int) -> None:
        """In order, since each line is worked from those before it, in view or not."""
        self.unread = {}
        last = min(k + 1, len(hand_run.run.history) - 1)
        for key in sorted(self.texts, key=lambda key: key.order):
            typed = self.texts[key].strip() and key not in self.marked
            if typed and key.k <= last and key in hand_run.keys(key.k, searching=True):
                try:
                    entry = read_entry(self.texts[key], hand_run.right(key).shape, _name(hand_run, key))
                except InputError as error:
                    self.unread[key] = error
                else:
                    self.marked[key] = Marked(entry, mark(hand_run, key, entry, self.marked))

    def work_to(self, hand_run: HandRun, key: Quantity) -> OwnWork:
        return OwnWork(hand_run, key, accepted_lines(self.marked))

    def searches(self, hand_run: HandRun, k: int) -> bool:
        """Whether iteration k needs lines for μ and α. Rounding can turn the test that decides it."""
        if not hand_run.takes_shortcut(k) or any(self.texts.get(Quantity(k, name)) for name in SEARCH):
            return True
        work = self.work_to(hand_run, Quantity(k, "mu"))
        return bool(work.typed) and work.may_branch(k, shortcut=False)


@dataclass
class Worksheets:
    """One for every problem that was worked on, and for each kind the one that was last on screen."""

    kept: dict[Identity, Worksheet] = field(default_factory=dict)
    latest: dict[Kind, Worksheet] = field(default_factory=dict)

    def open(self, problem: Problem, kind: Kind) -> Worksheet:
        sheet, last = self.kept.setdefault(identity(problem), Worksheet(problem)), self.latest.get(kind)
        if last and last is not sheet:
            # What was typed goes along if the student is only mending one number of the problem.
            if sheet.is_blank and not sheet.cleared and is_mended(last.problem, problem):
                sheet.k, sheet.texts, sheet.marked = last.k, dict(last.texts), {}
            if last.is_blank and not last.cleared:
                del self.kept[identity(last.problem)]
        if sheet.problem is not problem:
            sheet.problem, sheet.marked = problem, {}
        self.latest[kind] = sheet
        return sheet

    def read_address(self, problem: Problem, kind: Kind) -> None:
        if not shows_problem_of_address(kind):
            return
        sheet, k = self.open(problem, kind), workspace.from_address("k") or "0"
        if token := workspace.from_address("entries"):
            sheet.texts = decode_entries(token)
        if not (k.isascii() and k.isdigit() and len(k) < 10):
            raise InputError("The link's iteration is not a whole number, so this shows the first.")
        sheet.k = int(k)


def kept_worksheet(problem: Problem, kind: Kind) -> Worksheet:
    """The visitor's worksheet for this problem, which goes into the address and the browser's tab."""
    sheets = restored("worksheets", Worksheets, lambda sheets: sheets.read_address(problem, kind))
    sheet = sheets.open(problem, kind)
    problem_token = workspace.page_state(kind).contents.token or ""
    _share_with_tab(sheet, kind, problem_token)
    token = encode_entries(sheet.texts)
    fits = not token or len(token) + len(problem_token) <= MAX_TOKEN
    workspace.keep_in_address("k", str(sheet.k) if sheet.k else None)
    workspace.keep_in_address("entries", token if fits else None)
    with st.container(key="slot-entries"):
        if not fits:
            st.warning("Your entries are too long for the page's address, so a reload may lose them.")
    return sheet


def _share_with_tab(sheet: Worksheet, kind: Kind, problem_token: str) -> None:
    """Fill a new worksheet from the tab, or keep its entries there, for a reload at another address."""
    addresses = workspace.session().applications
    name = f"worksheet {kind.value}"
    kept = addresses.get(name, {})
    if kept.get("problem") == problem_token and not (sheet.texts or sheet.cleared):
        with suppress(InputError):
            sheet.texts = decode_entries(kept.get("entries", ""))
    parts = {"problem": problem_token, "entries": encode_entries(sheet.texts) or ""}
    if not all(parts.values()):
        addresses.pop(name, None)
    elif any(text != workspace.from_address(part) for part, text in parts.items()):
        # Not while a link is being opened: saving then would replace what the tab has yet to hand back.
        addresses[name] = parts


def check_step(kind: Kind, sheet: Worksheet) -> None:
    problem = editor(kind)
    run = current_run(problem, kind).run
    if not run.iterates:
        why = run.solution.message if run.history else "The thesis's algorithms need 1 < p < ∞."
        st.info(f"There are no steps to check. {why} Change the problem in the sidebar.")
        own_solution_download(run, problem)
        return

    hand_run = HandRun(run)
    beside, work = st.columns([1, 1.45], gap="medium")
    with work, st.container(key="worksheet"):
        k = _iteration(sheet, len(run.history) - 1)
        sheet.mark_up_to(hand_run, k)
        searching = sheet.searches(hand_run, k)
        for key in asked(hand_run, k, searching):
            _row(hand_run, sheet, key)
        with st.container(horizontal=True):
            st.button("Clear my entries", on_click=sheet.clear)
            if any(sheet.cleared.values()):
                st.button("Bring my entries back", on_click=sheet.bring_back)
    with beside:
        block(
            statement(run, problem.norm_choice)
            + setting(run)
            + paragraphs(*_givens(hand_run, sheet, k, searching))
        )
        pictures(main_views(run)[0].panels[:1], "step picture", height=300, k=k, phase=Phase.PROJECT)
        own_solution_download(run, problem)


def _iteration(sheet: Worksheet, last: int) -> int:
    def choose() -> None:
        sheet.k = workspace.widget_value("iteration") or 0

    sheet.k = min(sheet.k, last)
    shown = workspace.showing("iteration", sheet.k)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.number_input(f"Iteration k (0 to {last:,})", 0, last, on_change=choose, width=170, **shown)
        st.caption("Fill in any line and press Enter. Write a vector as 0.47, -0.29. Rounding is fine.")
    return sheet.k


def _row(hand_run: HandRun, sheet: Worksheet, key: Quantity) -> None:
    words = question(sheet.work_to(hand_run, key).shown, key)
    field_key, helped = (
        f"entry {hand_run.run.instance.kind.value} {key.name} {key.k}",
        sheet.helped.get(key, 0),
    )

    def more_help() -> None:
        sheet.helped[key] = (helped + 1) % len(HELP)

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width=175, key=f"asked-{field_key}"):
            block(f"<b>{to_html(f'${symbol(hand_run, key)}$')}</b> <small>{words.meaning}</small>")
        st.text_input(
            _name(hand_run, key),
            **workspace.showing(field_key, sheet.texts.get(key, "")),
            on_change=lambda: sheet.type(key, workspace.widget_value(field_key)),
            label_visibility="collapsed",
            placeholder="a number"
            if hand_run.right(key).ndim == 0
            else f"{hand_run.right(key).size} numbers",
            autocomplete="off",
        )
        st.button(HELP[helped], key=f"help {field_key}", on_click=more_help, width=76)
    with st.container(key=f"slot-{field_key}"):
        if key in sheet.unread:
            show_error(sheet.unread[key])
        said = _marking(sheet.marked[key].marking) if key in sheet.marked else ""
        if helped:
            said += f'<p class="ld-marking" role="status"><b>Hint.</b> {to_html(words.hint)}</p>'
        if helped == 2:
            said += f'<p class="ld-marking" role="status"><b>Answer.</b> {to_html(words.working)}</p>'
        if said:
            block(said)


def _name(hand_run: HandRun, key: Quantity) -> str:
    return to_plain(f"${symbol(hand_run, key)}$")


def _marking(marking: Marking) -> str:
    sign, look = (
        ("✓", "accepted")
        if marking.accepted
        else ("?", "unsure")
        if marking.grade is Grade.UNSURE
        else ("✗", "refused")
    )
    return f'<p class="ld-marking ld-{look}" role="status">{sign} {to_html(marking.message)}</p>'


def _givens(hand_run: HandRun, sheet: Worksheet, k: int, searching: bool) -> list[str]:
    """What iteration k starts from, and why it may have fewer lines than another."""
    said = []
    if k:
        working = sheet.work_to(hand_run, Quantity(k, "g")).shown
        names = ["g", "r", *([] if working.takes_shortcut(k - 1) else ["alpha"])]
        names += ["beta", "gamma"] if hand_run.equations else []
        keys = sorted((Quantity(k - 1, name) for name in names), key=lambda key: key.order)
        known = [f"${symbol(hand_run, key)} {equals(hand_run.tidy(key, working[key]), 6)}$" for key in keys]
        said.append(f"From before: {', '.join(known)}.")
    if hand_run.run.history[k].ascent is None:
        said.append("The run stops in this iteration, so there is no $μ$ or $α$.")
    elif not searching:
        said.append("This iteration takes the shortcut, so there is no $μ$ or $α$.")
    elif hand_run.takes_shortcut(k):
        said.append("With no rounding, this iteration takes the shortcut. If your test fails, go on to $μ$.")
    return said
