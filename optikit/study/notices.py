"""What must go with a run's results wherever they are shown."""

from optikit.models.shaft.notice import NOTICE
from optikit.study.results import Results


def notices(results: Results) -> tuple[str, ...]:
    return (NOTICE,) if results.description["model"].startswith("shaft.") else ()
