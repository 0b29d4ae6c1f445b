"""A solution in words and numbers, and the ways to take a problem away."""

import streamlit as st

from leastdist.io.notation import vector
from leastdist.io.stored.problem_file import to_json
from leastdist.io.write.multipliers import named_multipliers
from leastdist.io.write.snippet import python_snippet
from leastdist.methods.certified import CertifiedSolution, Status, instance_of
from leastdist.model.problem import Kind, Problem
from leastdist.numerics import tolerances
from leastdist.player.session.contents import Contents
from leastdist.teaching.certificate_words import certificate_in_words
from leastdist.ui import workspace
from leastdist.ui.components import mount
from leastdist.ui.widgets import as_text, download, prose

HEADLINES = {
    Status.OPTIMAL: (st.success, "Optimal"),
    Status.INFEASIBLE: (st.info, "Infeasible"),
    Status.ITERATION_LIMIT: (st.warning, "Unfinished"),
    Status.STALLED: (st.warning, "Unfinished"),
}


def outcome(solution: CertifiedSolution) -> None:
    box, headline = HEADLINES[solution.status]
    box(f"**{headline}.** {as_text(solution.message)}")
    with st.container(key="slot-caveat"):
        if solution.caveat:
            st.warning(f"**Caveat.** {as_text(solution.caveat)}")


def certificate(solution: CertifiedSolution) -> None:
    vectors = {"x": solution.x, **named_multipliers(solution)}
    lines = [f"**{name}** ≈ {vector(v)}  " for name, v in vectors.items() if v is not None]
    if solution.gap > tolerances.FAST_GAP and solution.status is Status.OPTIMAL:
        lines.append("The gap bounds the value. x and y have only about half as many right digits as it has.")
    but = ", but for the caveat" * bool(solution.caveat)
    given = "A, b and the constraints" if instance_of(solution).constraints else "A and b"
    lines += ["", f"Checked before they were rounded, against {given} as you gave them{but}:", ""]
    for finding in solution.certificate.findings:
        verdict = "✓ Holds" if finding.holds else "✗ **Fails**"
        lines.append(f"- {verdict}: {as_text(finding.condition)} ({as_text(finding.detail)})")
    prose(certificate_in_words(solution))
    st.markdown("\n".join(lines))


def share_link(problem: Problem) -> None:
    token = Contents.of(problem, problem.kind or Kind.LEAST_ERROR).token
    mount("Share", "share", {"token": token or workspace.TOO_LARGE, "fits": token is not None})


def snippet(problem: Problem, kind: Kind, solution: CertifiedSolution | None) -> str:
    """It stops where the app did, which may have been at a limit of the app's own."""
    if solution is None:
        return python_snippet(problem, kind, "auto")
    was_stopped = solution.status is Status.ITERATION_LIMIT
    return python_snippet(problem, kind, solution.method, solution.iterations if was_stopped else None)


def problem_downloads(problem: Problem, kind: Kind, solution: CertifiedSolution | None) -> None:
    download("Problem file", lambda: to_json(problem), "problem.json", "application/json")
    download("Python snippet", lambda: snippet(problem, kind, solution), "repeat_run.py", "text/x-python")


def carry_button(label: str, route: str) -> None:
    if st.button(label, type="tertiary", key=f"go on to {route}"):
        workspace.carry_to(route)
