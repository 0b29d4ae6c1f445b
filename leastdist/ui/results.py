"""A solution in words and numbers, and the ways to take a problem away."""

import streamlit as st

from leastdist.methods.certified import CertifiedSolution
from leastdist.model.problem import Kind, Problem
from leastdist.player.session.contents import Contents
from leastdist.ui import workspace
from leastdist.ui.components import mount
from leastdist.ui.notices import show_notices
from leastdist.ui.widgets import download
from leastdist.views import result
from leastdist.views.address import share_data
from leastdist.views.files import problem_files


def outcome(solution: CertifiedSolution) -> None:
    show_notices(result.outcome(solution))
    with st.container(key="slot-caveat"):
        show_notices(*result.caveats(solution))


def certificate(solution: CertifiedSolution) -> None:
    st.markdown(result.certificate_html(solution), unsafe_allow_html=True)


def share_link(problem: Problem) -> None:
    mount("Share", "share", share_data(Contents.of(problem, problem.kind or Kind.LEAST_ERROR)))


def problem_downloads(problem: Problem, kind: Kind, solution: CertifiedSolution | None) -> None:
    for file in problem_files(problem, kind, solution):
        download(*file)


def carry_button(label: str, route: str) -> None:
    if st.button(label, type="tertiary", key=f"go on to {route}"):
        workspace.carry_to(route)
