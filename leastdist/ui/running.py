"""The progress bar of a slow run."""

import time

import streamlit as st

from leastdist.methods.history import Iterate
from leastdist.player.session.runs import TIME_BUDGET
from leastdist.ui.scheduling import let_others_run
from leastdist.views.result import QUIET_SECONDS, progress_words


class ProgressBar:
    """Shows the bounds of a slow run as they move."""

    def __init__(self, max_iter: int) -> None:
        self._started = self._shown = time.monotonic()
        self._max_iter = max_iter
        self._bar: st.delta_generator.DeltaGenerator | None = None

    def __call__(self, record: Iterate) -> None:
        let_others_run()
        now = time.monotonic()
        if now - self._shown > QUIET_SECONDS:
            self._shown, self._bar = now, self._bar or st.empty()
            share = max((now - self._started) / TIME_BUDGET, record.k / max(self._max_iter, 1))
            self._bar.progress(min(share, 1.0), progress_words(record))

    def close(self) -> None:
        if self._bar:
            self._bar.empty()
