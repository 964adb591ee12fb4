"""What the page opens on: the recommended design, and the few others worth comparing with it."""

from typing import Any

from optikit.analysis.numbers import shown
from optikit.core.outcome import RESERVED_COLUMNS, column_name, renaming_remark
from optikit.report.explorer.columns import label
from optikit.report.labels import direction_words, headed, unit
from optikit.report.markup import Html, breakable, join, remark, section, table, tag
from optikit.report.reported_run import ReportedRun
from optikit.results.remarks import closing_remarks
from optikit.results.results import Results
from optikit.results.summary import CAUTIONS_HEADING, CHOICE_WORDS, Pick, change, picks, reasons


def answer(reported_run: ReportedRun) -> Html:
    columns = reported_run.results.table.columns
    renamed = [renaming_remark(name) for name in RESERVED_COLUMNS if column_name(name) in columns]
    remarks = [*closing_remarks(reported_run.results), *reported_run.remarks, *renamed]
    notices = (tag("p", each, class_="notice") for each in dict.fromkeys(remarks))
    return join(tag("div", _recommendation(reported_run), id="answer"), *notices)


def _picks(reported_run: ReportedRun) -> list[Pick]:
    """With categories as the linked views label them."""
    listed = {each.name: each.values for each in reported_run.space if each.categorical}
    chosen = []
    for pick in picks(reported_run.results):
        values = reported_run.reference if pick.row is None else pick.values
        labels = {
            name: label(values[name], listed[name])
            for name in listed.keys() & values.keys()
            if shown(values[name])
        }
        chosen.append(pick._replace(values=values | labels))
    return chosen


def _recommendation(reported_run: ReportedRun) -> Html:
    results, chosen = reported_run.results, _picks(reported_run)
    if not chosen or chosen[0].row is None:
        return _no_answer(results)
    _, row, values = chosen[0]
    outcomes = (
        _card(results, name, values, _gain(results, name, values[name])) for name in results.objectives
    )
    return section(
        "Recommended design",
        tag("p", f"Chosen by: {_rule(results)}. It is row {row} of the results, counted from 0."),
        tag("dl", *outcomes, class_="cards outcomes", data_row=str(row)),
        tag("dl", *(_card(results, name, values) for name in results.variables), class_="cards variables"),
        remark(results.reference_fault or _reference_words(results)),
        _cautions(results),
    )


def _cautions(results: Results) -> Html:
    if not results.cautions:
        return Html()
    items = (tag("li", each.text) for each in results.cautions)
    return tag("div", tag("b", CAUTIONS_HEADING), tag("ul", *items), class_="notice cautions")


def picks_table(reported_run: ReportedRun) -> Html:
    results, chosen = reported_run.results, _picks(reported_run)
    if len(results.objectives) < 2 or len(results.front()) < 2:
        return Html()
    rows = (
        [headed(results, name), *(_cell(results, name, pick) for pick in chosen)]
        for name in dict.fromkeys([*results.variables, *results.objectives])
    )
    return section(
        "The best in each objective", table(["", *(pick.label for pick in chosen)], rows, style="picks")
    )


def _no_answer(results: Results) -> Html:
    if results.table.empty:
        return section("No results yet")
    why = [
        f"The most common reason, for {count} of the designs: {message}"
        for _, message, count, _ in reasons(results, 1)
    ]
    return section(
        "No design is feasible" if results.finished else "No design is feasible so far",
        *(tag("p", each) for each in why),
        tag("p", "Correct the causes listed below, loosen a constraint or widen the variables' ranges."),
        remark(results.reference_fault),
    )


def _rule(results: Results) -> str:
    if len(results.objectives) > 1:
        return CHOICE_WORDS[results.default_choice()]
    ((name, direction),) = results.objectives.items()
    words = results.study.words(name, capital=False)
    return f"{'most' if direction == 'max' else 'least'} {words} of the feasible designs"


def _reference_words(results: Results) -> str:
    if results.reference is None or results.study.reference is None:
        return "The study has no [reference] design to compare with."
    model = results.study.reference.model
    return "" if model == results.study.model else f"The reference design's model is {model}."


def _card(results: Results, name: str, values: dict[str, Any], footnote: str = "") -> Html:
    meaning = results.study.label(name).meaning
    suffix = "" if isinstance(values[name], str) else unit(results, name)
    inactive = values[name] != values[name]
    value = tag("dd", "not used" if inactive else f"{shown(values[name])} {suffix}".strip(), footnote)
    title = f"{name}: {meaning}" if meaning else name
    return tag("div", tag("dt", breakable(results.study.words(name))), value, title=title, data_name=name)


def _gain(results: Results, name: str, value: float) -> Html:
    reference = (results.reference or {}).get(name)
    if reference is None:
        return tag("small", direction_words(results, name))
    comparison = _comparison(results, name, value, reference)
    words = f"{comparison} than" if comparison else "the same as"
    against = f"{words} the reference's {shown(reference)} {unit(results, name)}".strip()
    return tag(
        "small",
        ", ".join(filter(None, [change(value, reference, results.unit(name)), against])),
        class_=comparison,
    )


def _cell(results: Results, name: str, pick: Pick) -> Html:
    value, reference = pick.values.get(name), (results.reference or {}).get(name)
    if pick.row is None or name not in results.objectives or not change(value, reference, results.unit(name)):
        return join(shown(value))
    comparison = _comparison(results, name, value, reference)
    return join(
        shown(value),
        tag("small", change(value, reference, results.unit(name)), class_=comparison, title=comparison),
    )


def _comparison(results: Results, name: str, value: Any, reference: Any) -> str:
    if value == reference:
        return ""
    return "better" if (value > reference) == (results.objectives[name] == "max") else "worse"
