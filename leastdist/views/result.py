"""What is said of a run: its outcome, its certificate, and why it falls short of the optimum."""

from dataclasses import replace
from html import escape

from leastdist.io.notation import at_least, at_most, number, to_html, vector
from leastdist.io.write.multipliers import named_multipliers
from leastdist.methods.certified import CertifiedSolution, Status, instance_of
from leastdist.methods.history import Iterate
from leastdist.methods.optimal_face import other_optimum
from leastdist.methods.rivals import interior
from leastdist.model.problem import Problem
from leastdist.numerics import tolerances
from leastdist.player.session.actions import Type
from leastdist.player.session.fields import METHOD
from leastdist.player.session.runs import PageRun, most_iterations
from leastdist.teaching.certificate_words import certificate_in_words
from leastdist.views.parts import Notice

CRAWL = 500  # iterations from which the fast solver is worth a mention
HEADLINES = {
    Status.OPTIMAL: Notice("success", "", "Optimal."),
    Status.INFEASIBLE: Notice("info", "", "Infeasible."),
    Status.ITERATION_LIMIT: Notice("warning", "", "Unfinished."),
    Status.STALLED: Notice("warning", "", "Unfinished."),
}
# Offered where the chosen method does not apply.
OTHER_METHOD = f"Step through it with {interior.METHOD.title}", Type(METHOD, interior.METHOD.name)


def progress_words(record: Iterate) -> str:
    return f"Iteration {record.k:,}: {at_least(record.lower_bound, 8)} ≤ optimum ≤ {at_most(record.value, 8)}"


def outcome(solution: CertifiedSolution) -> Notice:
    return replace(HEADLINES[solution.status], text=solution.message)


def caveats(solution: CertifiedSolution) -> list[Notice]:
    return [Notice("warning", solution.caveat, "Caveat.")] if solution.caveat else []


def tie_notices(solution: CertifiedSolution) -> list[Notice]:
    """Return a notice that shows another optimal x, if one is found."""
    if (other := other_optimum(solution)) is None:
        return []
    text = f"Other x have the same value, to within rounding. One is x ≈ {vector(other, 6)}."
    return [Notice("info", text, "The optimum is not unique.")]


def reader_notices(problem: Problem) -> list[Notice]:
    headline = "The answer rests on guesses made in reading A and b."
    return [Notice("warning", "", headline, problem.warnings)] if problem.warnings else []


def unfinished_notices(page_run: PageRun) -> list[Notice]:
    """For a player with no result beneath it."""
    solution = page_run.run.solution
    is_open = solution.status in (Status.ITERATION_LIMIT, Status.STALLED) and not page_run.draft
    return [*[outcome(solution)] * is_open, *caveats(solution)]


def certificate_html(solution: CertifiedSolution) -> str:
    """On one line, so that no host reads Markdown in it."""
    vectors = {"x": solution.x, **named_multipliers(solution)}
    lines = [f"<b>{name}</b> ≈ {vector(v)}" for name, v in vectors.items() if v is not None]
    if solution.gap > tolerances.FAST_GAP and solution.status is Status.OPTIMAL:
        lines.append("The gap bounds the value. x and y have only about half as many right digits as it has.")
    but = ", but for the caveat" * bool(solution.caveat)
    given = "A, b and the constraints" if instance_of(solution).constraints else "A and b"
    findings = (
        f"<li>{'✓ Holds' if one.holds else '✗ <b>Fails</b>'}: "
        f"{escape(one.condition)} ({escape(one.detail)})</li>"
        for one in solution.certificate.findings
    )
    html = (
        f"<p>{to_html(certificate_in_words(solution))}</p><p>{'<br>'.join(lines)}</p>"
        f"<p>Checked before they were rounded, against {given} as you gave them{but}:</p>"
        f"<ul>{''.join(findings)}</ul>"
    )
    return f"<div>{' '.join(html.splitlines())}</div>"


def true_optimum(page_run: PageRun) -> Notice | None:
    """Where the run that is shown does not reach it, or is slow to."""
    solution, optimum = page_run.run.solution, page_run.run.optimum
    if page_run.draft or optimum is None or optimum.x is None or optimum.method != "auto":
        return None
    refused, method = page_run.run.refused, page_run.run.method
    if refused:
        why = refused.refusal(page_run.run.instance) or ""
        if refused.is_thesis and not page_run.run.instance.constraints:
            why = "This p is outside the thesis method's range."
    elif method and (solution.status is not Status.OPTIMAL or solution.iterations > CRAWL):
        why = f"{method.heading} has a gap of {number(solution.gap, 2)} at iteration {solution.iterations:,}."
    else:
        return None
    if solution.iterations == most_iterations(page_run.problem) < page_run.problem.settings.max_iter:
        why += " The app keeps no longer history for a problem of this size."
    answer = f"{number(optimum.value, 10)}, at x = {vector(optimum.x)}"
    return Notice("info", f"{why} The true optimum is {answer}. {optimum.caveat or ''}".strip())
