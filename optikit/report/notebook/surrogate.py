"""What a surrogate shows in a notebook: how good it is, and where it holds."""

from optikit.core.display import notebook_html
from optikit.report.notebook.markup import Table, markup
from optikit.surrogate import summary
from optikit.surrogate.saved import Surrogate


@notebook_html.register
def surrogate_markup(surrogate: Surrogate) -> str:
    content = surrogate._content
    ranges = [(each.name, each.unit, each.trained_range) for each in content.inputs]
    return markup(
        "Surrogate",
        Table(summary.origin(content), summary.SCORE_HEADINGS, summary.score_rows(content)),
        Table("It is valid within these ranges.", ("input", "unit", "training range"), ranges),
        *(formula.replace("\n", ";") for formula in summary.formulas(content)),
        *summary.cautions(content),
    )
