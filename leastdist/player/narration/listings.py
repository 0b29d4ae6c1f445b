"""The thesis's listings, with its misprints corrected, in the markup of `io.notation`."""

from leastdist.methods.history import TrialKind
from leastdist.pictures.symbols import LEAST_ERROR, LIFTED, Symbols
from leastdist.player.narration.narrator import ListingLine


def _fraction_symbol(halving: bool) -> str:
    return "½" if halving else "λ_k"


def least_error(halving: bool, s: Symbols = LEAST_ERROR) -> list[ListingLine]:
    A, b, x, y = s.A, s.b, s.x, s.g
    step = f"{y}_k + {_fraction_symbol(halving)}α_k r_k"
    return [
        ListingLine("0", f"${x} = NNLS({A}, {b})$, $r = {b} − {A}{x}$, ${y}_0 = r/‖r‖′$, $k = 0$"),
        ListingLine("1", f"$a_k = {b} − {s.beta}{y}′_k$, ${x}_k = NNLS({A}, a_k)$, $r_k = a_k − {A}{x}_k$"),
        ListingLine(
            "2",
            f"Stop if $(‖b − Ax_k‖ − {s.beta})/‖b − Ax_k‖ ≤ ε$"
            if s is not LIFTED
            else "Stop if the gap of Problem 3 is at most $ε$",
        ),
        ListingLine("3", f"If ${s.gamma} ≥ {s.beta}‖r_k‖′ + ¼‖r_k‖_2^2$: ${y}_[k+1] = r_k/‖r_k‖′$, go to 7"),
        ListingLine("4", f"$μ_k = ({s.gamma} − ½‖r_k‖_2^2)/{s.beta}$"),
        ListingLine("5", f"Find $α_k > 0$ with $‖{y}_k + α_k r_k‖′ = 1 + α_k μ_k$"),
        ListingLine("6", f"${y}_[k+1] = ({step})/‖{step}‖′$"),
        ListingLine("7", "$k ← k + 1$, go to 1"),
        ListingLine("8", "$x_k$ is the answer"),
    ]


def least_norm(halving: bool) -> list[ListingLine]:
    step = f"{_fraction_symbol(halving)}α_k"
    return [
        ListingLine("0", "$x_0$: feasible, least $‖·‖_2$; $g_0 = x_0/‖x_0‖′$, $β_0 = (g_0, x_0)$"),
        ListingLine("1", "$a_k = β_k g′_k$; $x_[k+1]$: feasible, nearest $a_k$; $u_k = x_[k+1] − a_k$"),
        ListingLine("2", "Stop if $(‖x_[k+1]‖ − β_k)/‖x_[k+1]‖ ≤ ε$ (in 2.1, if $u_k = 0$)"),
        ListingLine("3", "$γ_k = (u_k, x_[k+1])$"),
        ListingLine("4", "If $γ_k ≥ β_k‖u_k‖′ + ¼‖u_k‖_2^2$: $(g, β) ← (u_k, γ_k)/‖u_k‖′$, go to 8"),
        ListingLine("5", "$μ_k = (γ_k − ½‖u_k‖_2^2)/β_k$"),
        ListingLine("6", "Find $α_k > 0$ with $‖g_k + α_k u_k‖′ = 1 + α_k μ_k$"),
        ListingLine("7", f"$(g, β) ← (g_k + {step} u_k, β_k + {step} γ_k)/‖g_k + {step} u_k‖′$"),
        ListingLine("8", "$k ← k + 1$, go to 1"),
    ]


def least_distance(halving: bool) -> list[ListingLine]:
    inner = [
        ListingLine(f"1.{line.number}", line.text.replace("go to ", "go to 1."), True)
        for line in least_error(halving, LIFTED)[:-1]
    ]
    return [
        ListingLine("0", "If $b ≤ 0$: $x = 0$, go to 6"),
        ListingLine("1", "Minimise $‖c − Eu‖_q$ over $u ≥ 0$, by Algorithm 1.2:"),
        *inner,
        ListingLine("2", "$r = c − Eu$"),
        ListingLine("3", "If $r = 0$ there is no solution: go to 6"),
        ListingLine("4", "$x_j = −r′_j/r′_[n+1]$ for $j = 1, …, n$"),
        ListingLine("5", "Accept $x$; its certificate is $y = u/‖A^T u‖_q$"),
        ListingLine("6", "Done"),
    ]


# Subalgorithm 4.1: for each kind of trial, its line and what it does in words.
LINE_SEARCH = {
    TrialKind.DOUBLING: (
        ListingLine("0", 'From $"lo" = 0$, double $"hi"$ until $F("hi") < 0$'),
        "Double the trial until $F$ is negative there: then the root is bracketed.",
    ),
    TrialKind.QUADRATIC: (
        ListingLine("1–6", 'Try the root of the parabola through $F("lo")$, $F′("lo")$, $F("hi")$'),
        "A parabola fitted to the bracket's ends crosses zero here.",
    ),
    TrialKind.SECANT: (
        ListingLine("7", "If that root is outside the bracket, try the secant's"),
        "The parabola missed the bracket, so take the straight line between its ends.",
    ),
    TrialKind.NEWTON: (
        ListingLine("N", "Optionally, take Newton steps while $|F|$ falls"),
        "Follow the tangent at the last trial down to zero.",
    ),
    TrialKind.BISECTION: (
        ListingLine("8–14", "Accept the trial, or move one end to it; then bisect, and repeat"),
        "The last trial has replaced one end. Halving what is left makes sure that the bracket shrinks.",
    ),
}
