from typing import TYPE_CHECKING

from optikit.cli.run import StudyFile

if TYPE_CHECKING:
    from optikit.core.formulas import Formulas


def _formula_lines(formulas: "Formulas") -> list[str]:
    """A misspelt input would be only a new column, so each line says what its formula does."""
    return [
        f"{name} = {text} "
        f"({'sets an input of the model' if name in formulas.setting_inputs else 'a new column'})"
        for name, text in formulas.texts.items()
    ]


def check(study: StudyFile) -> None:
    """Check a study file without solving anything, and draw its geometry if it has one."""
    from optikit.models.geometry.model import geometry_of
    from optikit.running.idle_workers import expected_idle_remark
    from optikit.running.initial import results_of_folder
    from optikit.running.workers import local_workers
    from optikit.study.description import describe
    from optikit.study.initial.reading import plan_with_initial
    from optikit.study.problem.solve_count import solves_in_words, solves_per_design
    from optikit.study.schema import Study

    plan = plan_with_initial(Study.from_file(study))
    with plan.study.placing_errors():
        imports = [results_of_folder(plan, plan.start.folder)[1]] if plan.start.folder else []
    method = plan.method
    print(f"{study} is ready {'for `optikit ask`' if plan.by_hand else 'to run'}.")
    print(f"  model        {plan.model.name}, at {plan.fidelity} fidelity")
    print(f"  variables    {', '.join(plan.space.names)}")
    for line in _formula_lines(plan.formulas):
        print(f"  derived      {line}")
    if plan.formulas.scenarios:
        print(
            f"  scenarios    {', '.join(plan.formulas.scenarios)}; objectives and constraints use the "
            "worst scenario"
        )
    if plan.by_hand:
        print(f"  to fill in   {', '.join(each.name for each in plan.model.outputs)}")
    print(f"  objectives   {', '.join(f'{way} {name}' for name, way in plan.study.objectives.items())}")
    print(f"  constraints  {'; '.join(plan.study.constraints) or 'none'}")
    print(f"  search       {method.name}{f' ({method.reason})' if method.reason else ''}", end=", ")
    open_ended = describe(plan).nested and not plan.study.search.budget
    amount = f"at most {method.budget} designs" if method.budget else "with no new designs"
    print("until its sweeps end" if open_ended else amount)
    if plan.fidelities.confirm:
        print(f"  confirm      {plan.study.search.confirm} designs, at {plan.fidelities.confirm} fidelity")
    if plan.uncertainty:
        print(f"  uncertainty  each design is solved {plan.study.evaluation.samples + 1} times")
    if (repeats := plan.study.evaluation.repeats) > 1:
        print(f"  repeats      {repeats}, reported as the mean and its standard error")
    if (plan.formulas.scenarios or repeats > 1) and not open_ended and (words := solves_in_words(plan.study)):
        print(
            f"  solves       {words}, so {method.budget * solves_per_design(plan.study)} for the whole budget"
        )
    if plan.cores > 1:
        here = "" if plan.study.evaluation.scheduler else f"; designs solved at once: {local_workers(plan)}"
        print(f"  cores        {plan.cores} per design{here}")
    for remark in (*plan.remarks, *imports):
        print(remark)
    if not plan.by_hand and (idle := expected_idle_remark(plan, local_workers(plan))):
        print(idle)
    if geometry_of(plan.model):
        from optikit.report.paper.ranges import write_ranges

        for fault in write_ranges(plan, path := plan.folder(None) / "geometry.png"):
            print(f"The design is invalid at {fault}.")
        print(f"Look at {path}. It shows the geometry in the middle and at the ends of its ranges.")
    if plan.model.open_outputs:
        print("The model's output names were not checked, because they are known only after it has run.")
