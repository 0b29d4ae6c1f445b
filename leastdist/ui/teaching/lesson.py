"""The Lesson page: one scene at a time, and beneath it the plan and the glossary."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import groupby

import streamlit as st

from leastdist.io.notation import to_html
from leastdist.model.problem import Problem
from leastdist.player.session.runs import PageRun
from leastdist.teaching.exhibit import Places, paragraphs
from leastdist.teaching.lesson import SCENES
from leastdist.teaching.lesson.glossary import SYMBOLS, WORDS, Term
from leastdist.teaching.lesson.scene import ExamplePlayer, Scene
from leastdist.ui import workspace
from leastdist.ui.player import current_run, player
from leastdist.ui.routes import script_of
from leastdist.ui.teaching.exhibit_widgets import add_style, block, live

NAMES = list(SCENES)


@dataclass
class LessonState:
    """The scene that is open, and what has been dragged in it."""

    name: str = NAMES[0]
    places: Places = field(default_factory=dict)
    problem: Problem | None = None
    resets: int = 0

    def open(self, name: str) -> None:
        self.name, self.places, self.problem = name, {}, None
        self.resets += 1


def lesson_page() -> None:
    add_style()
    state = workspace.memory("lesson", LessonState)
    wanted = st.query_params.get("scene", state.name)
    with st.container(key="slot-scene"):
        if wanted not in SCENES:
            st.warning("The lesson has no scene with the name in this link. Choose one from the list.")
    if wanted in SCENES and wanted != state.name:
        state.open(wanted)
    if "scene" not in st.query_params:
        st.query_params["scene"] = state.name
    scene = SCENES[state.name]

    _navigation(state)
    text, picture = st.columns([1, 1.75], gap="medium")
    with text, st.container(key="scene-text"):
        _text(scene, state)
    with picture, st.container(key="scene-picture"):
        _picture(scene, state)
    with st.expander("Glossary"):
        block(_glossary(SYMBOLS.values()) + "<hr>" + _glossary(WORDS))
    with st.expander(
        f"The whole lesson: {len(SCENES)} scenes, {sum(s.minutes for s in SCENES.values())} minutes"
    ):
        block(_plan())


def _navigation(state: LessonState) -> None:
    def go(name: str) -> None:
        st.query_params["scene"] = name

    def step(by: int) -> None:
        # From the address and not from this run's scene, so that two quick clicks go two scenes on.
        here = st.query_params.get("scene")
        go(NAMES[min(max(NAMES.index(here if here in SCENES else state.name) + by, 0), len(NAMES) - 1)])

    index = NAMES.index(state.name)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("← Previous", on_click=step, args=(-1,), disabled=index == 0)
        st.button("Next →", on_click=step, args=(1,), disabled=index == len(NAMES) - 1, type="primary")
        st.selectbox(
            "Scene",
            NAMES,
            format_func=lambda name: f"{NAMES.index(name) + 1} of {len(NAMES)}: {SCENES[name].title}",
            **workspace.showing("scene", state.name),
            on_change=lambda: go(workspace.widget_value("scene")),
            label_visibility="collapsed",
            width=380,
        )
        st.button("Reset the picture", on_click=state.open, args=(state.name,), type="tertiary")
        if index == len(NAMES) - 1:
            st.page_link(script_of("practice"), label="Now practise →")


def _text(scene: Scene, state: LessonState) -> None:
    begins = sum(SCENES[name].minutes for name in NAMES[: NAMES.index(scene.name)])
    block(
        f'<p class="ld-kicker">{scene.topic} · {scene.minutes} minutes, from minute {begins}</p>'
        f'<div role="heading" aria-level="2" aria-live="polite">{scene.title}</div>'
        f"{paragraphs(scene.idea)}<p><b>Try it.</b> {to_html(scene.task)}</p>"
        f'<p class="ld-ask"><b>Ask the room.</b> {to_html(scene.question)}</p>',
        "ld-scene",
    )
    # A key for each opening, so that the next scene's answer starts hidden.
    with st.expander("Answer", key=f"answer {state.resets}"):
        note = '<p class="ld-kicker">The numbers are those of the picture as it opened.</p>'
        block(paragraphs(scene.answer()) + (note if _has_moved(scene, state) else ""), "ld-scene")
    terms = (SYMBOLS[key] for key in scene.symbols.split())
    items = "".join(f"<li><b>{to_html(term.written)}</b> {to_html(term.short)}</li>" for term in terms)
    block(f'<ul class="ld-symbols" aria-label="Symbols">{items}</ul>', "ld-scene")


def _has_moved(scene: Scene, state: LessonState) -> bool:
    if isinstance(scene.picture, ExamplePlayer):
        return state.problem is not None
    opening = scene.picture().opening()
    return any((place != opening[key]).any() for key, place in state.places.items())


def _picture(scene: Scene, state: LessonState) -> None:
    key = f"scene {scene.name} {state.resets}"
    if not isinstance(scene.picture, ExamplePlayer):
        exhibit = scene.picture()
        state.places = state.places or exhibit.opening()
        live(exhibit.draw, state.places, key)
        return

    def keep(moved: Problem, gesture: str) -> None:
        state.problem = moved

    replay = scene.picture
    page_run = _with_tab_for(replay.view, current_run(state.problem or replay.problem, replay.kind))
    player(page_run, key, keep, step=replay.opening_step(), view=replay.view, compact=True)


def _with_tab_for(view: str, page_run: PageRun) -> PageRun:
    """The lesson shows no small pictures, so one that a scene opens on needs a tab to come back to."""
    recording = page_run.recording
    if any(tab["panels"][0]["key"] == view for tab in recording["views"]):
        return page_run
    tabs = [
        {"title": small["title"], "panels": [small]} for small in recording["side"] if small["key"] == view
    ]
    tabbed = replace(page_run)
    tabbed.recording = recording | {"views": recording["views"] + tabs}
    return tabbed


def _glossary(terms: Iterable[Term]) -> str:
    entries = (
        f"<div><dt>{to_html(t.written)}</dt><dd>{to_html(f'{t.short}. {t.more}')}</dd></div>" for t in terms
    )
    return f'<dl class="ld-glossary">{"".join(entries)}</dl>'


def _plan() -> str:
    lines = []
    for topic, scenes in groupby(SCENES.values(), lambda scene: scene.topic):
        links = (
            f'<a href="lesson?scene={s.name}" target="_self">{s.title}</a> ({s.minutes} min)' for s in scenes
        )
        lines.append(f"<p><b>{topic}.</b> {' · '.join(links)}</p>")
    return "".join(lines)
