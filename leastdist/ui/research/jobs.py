"""A sweep that runs inside a page: with progress, a Stop button, and a way to go on."""

import time
from dataclasses import dataclass

import streamlit as st

from leastdist.research.sweeps import Sweep
from leastdist.ui.scheduling import let_others_run

SECONDS_BETWEEN_UPDATES = 0.2


@dataclass
class Job:
    """`seconds_left` is what remains of the time budget. Stop sets it to 0.

    No two of a visitor's jobs share a name, so a late click on an old chart cannot open a run of a new sweep.
    """

    sweep: Sweep
    seconds_left: float
    name: str
    stopped: bool = False

    def allow(self, seconds: float) -> None:
        self.seconds_left, self.stopped = seconds, seconds == 0


def work_on(job: Job, budget: float, what: str = "sweep") -> None:
    """Streamlit ends a script at its next update when a button is pressed, so updating often lets Stop in."""
    sweep, place = job.sweep, st.empty()
    if job.seconds_left > 0 and not sweep.complete:
        with place.container(horizontal=True, vertical_alignment="center"):
            st.button(f"Stop the {what}", key=f"stop {job.name}", on_click=job.allow, args=(0,))
            bar = st.progress(len(sweep.runs) / sweep.planned, _tally(sweep))
        updated = time.monotonic()

        def heartbeat() -> None:
            nonlocal updated
            let_others_run()
            now = time.monotonic()
            if now - updated > SECONDS_BETWEEN_UPDATES:
                job.seconds_left -= now - updated
                updated = now
                bar.progress(len(sweep.runs) / sweep.planned, _tally(sweep))

        sweep.advance(job.seconds_left, lambda finished, planned: heartbeat(), heartbeat)
        job.seconds_left = 0
    if sweep.complete:
        place.empty()
        return
    with place.container(horizontal=True, vertical_alignment="center"):
        st.button("Continue", key=f"continue {job.name}", on_click=job.allow, args=(budget,))
        st.markdown(f"Stopped with {_tally(sweep)}. What is finished is kept.")


def _tally(sweep: Sweep) -> str:
    return f"{len(sweep.runs):,} of {sweep.planned:,} runs finished"
