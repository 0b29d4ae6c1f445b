"""What Chapter 4 prints: its example, and Tables 4.1 and 4.2. Read from OCR text, not the page images."""

from dataclasses import dataclass
from decimal import Decimal

# Barrodale and Young's line fit (1966).
A = tuple((1.0, float(t)) for t in range(6))
B = (1.52, 1.025, 0.475, 0.01, -0.475, -1.005)
TOL = 1e-6


@dataclass(frozen=True)
class PrintedRow:
    """One row. Decimals keep the number of digits that were printed; λ is 1/δ."""

    table: str
    p: float
    delta: float
    x: tuple[Decimal, Decimal]
    rho: Decimal
    iterations: int

    @property
    def step_fraction(self) -> float:
        return 1 / self.delta

    @property
    def label(self) -> str:
        """What tells this row from the others of its table."""
        return f"p = {self.p:g}" if self.table == "4.1" else f"δ = {self.delta:g}"


TABLES = {
    "4.1": tuple(
        PrintedRow("4.1", p, 2.0, (Decimal(x1), Decimal(x2)), Decimal(rho), iterations)
        for p, x1, x2, rho, iterations in (
            (5.0, "0.258716", "0.000334", "1.472222", 149),
            (4.5, "0.253714", "0.001339", "1.507273", 59),
            (4.0, "0.261537", "0.000031", "1.546597", 28),
            (3.8, "0.261783", "0.000000", "1.568348", 27),
            (3.5, "0.261952", "0.000000", "1.607494", 24),
            (3.0, "0.261791", "0.000000", "1.697914", 20),
            (2.5, "0.260704", "0.000000", "1.842740", 15),
            (2.0, "0.258333", "0.000000", "2.102851", 1),
            (1.8, "0.239018", "0.0019", "2.280894", 165),
        )
    ),
    "4.2": tuple(
        PrintedRow("4.2", 3.0, delta, (Decimal(x1), Decimal("0.0")), Decimal("1.69791476"), iterations)
        for delta, x1, iterations in (
            (1.8, "0.26179422", 16),
            (1.9, "0.26179173", 18),
            (2.0, "0.26179170", 20),
            (2.2, "0.26179069", 20),
            (2.5, "0.26179026", 23),
            (2.8, "0.26179038", 26),
            (3.0, "0.26179090", 29),
            (4.0, "0.26179037", 39),
            (5.0, "0.26179041", 50),
            (10.0, "0.26179035", 104),
        )
    ),
}
