"""How good a surrogate is, worded once for the terminal and the page."""

import math

from optikit.surrogate.content import Content

SCORE_HEADINGS = ("output", "unit", "R²", "RMS error", "largest error", "in 95 % interval", "method")
_POOR = 0.9  # R²
_FEW = 30  # rows


def origin(content: Content) -> str:
    return (
        f"Fitted to {content.rows} rows of {content.source}. The errors and the intervals' coverage "
        "come from cross-validation."
    )


def score_rows(content: Content) -> list[list[str]]:
    rows = []
    for each in content.outputs:
        figures = [""] * 4
        if score := each.held_out:
            errors = (f"{error:.3g}" for error in (score.rmse, score.largest_error))
            figures = [shown_r2(score.r2), *errors, f"{100 * score.coverage:.0f} %"]
        rows.append([each.name, each.unit, *figures, each.method])
    return rows


def cautions(content: Content) -> list[str]:
    poor = [each.name for each in content.outputs if each.held_out and each.held_out.r2 < _POOR]
    found = [f"R² is under {_POOR} for {', '.join(poor)}. Add designs, or an input that is missing."] * bool(
        poor
    )
    if any(each.held_out and each.held_out.rows < _FEW for each in content.outputs):
        found.append(f"With fewer than {_FEW} rows, the errors and intervals are only rough estimates.")
    return [*content.notes, *found]


def formulas(content: Content) -> list[str]:
    return [
        f"{each.formula}\n  R² {shown_r2(each.r2)}, RMS error {each.rmse:.3g}"
        for each in content.correlations
    ]


def shown_r2(r2: float) -> str:
    """Rounded down, so that no fit looks better than it is."""
    return f"{math.floor(r2 * 1e4) / 1e4:.4f}" if r2 > -10 else f"{r2:.3g}"
