"""One HTML file that plays a run with no server and no network."""

from html import escape

from leastdist.io.numbers import format_number
from leastdist.player.bundle import SCRIPTS, asset, to_json
from leastdist.player.recording import record
from leastdist.problem import Problem
from leastdist.scenes.run import Run
from leastdist.solution import Solution, instance_of

MAX_ROWS, MAX_COLUMNS = 30, 12


def standalone_html(solution: Solution, problem: Problem) -> str:
    kind = instance_of(solution).kind
    heading = escape(f"Problem {kind.value}: {kind.statement}")
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{heading}</title>
<link rel="icon" href="data:,">
<style>{asset("theme.css", "player.css", "standalone.css")}</style>
</head>
<body>
<main>
<h1>{heading}</h1>
<div id="host"></div>
<h2>The result</h2>
<p>{escape(solution.message)}</p>
<h2>The problem</h2>
{_table(problem)}
<p>Made with leastdist, after Said Bahi, <cite>Least Distance Algorithms for Linear Systems</cite> (1993).</p>
</main>
<script type="application/json" id="run">{to_json(record(Run.of(solution), problem.settings.tol))}</script>
<script type="module">
{asset(*SCRIPTS["Player"])}
const run = JSON.parse(document.getElementById("run").textContent);
new Player(document.getElementById("host")).show({{ run }});
</script>
</body>
</html>
"""


def _table(problem: Problem) -> str:
    m, n = problem.A.shape
    if m > MAX_ROWS or n > MAX_COLUMNS:
        return f"<p>A has {m:,} rows and {n:,} columns.</p>"
    names = problem.column_names or [f"column {j + 1}" for j in range(n)]
    rows = ["<td></td>" + "".join(f'<th scope="col">{escape(name)}</th>' for name in (*names, "b"))]
    for i, name in enumerate(problem.row_names or [f"row {i + 1}" for i in range(m)]):
        cells = "".join(f"<td>{format_number(value)}</td>" for value in (*problem.A[i], problem.b[i]))
        rows.append(f'<th scope="row">{escape(name)}</th>{cells}')
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
