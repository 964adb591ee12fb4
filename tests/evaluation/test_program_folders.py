"""What every outside program gets from its designs' folders: rereading, one design first, and exports."""

import io
import json
import os
import shutil
import sqlite3
from contextlib import closing, redirect_stdout
from dataclasses import replace

import pytest

import optikit
from optikit.core.outcome import Outcome
from optikit.evaluation.evaluator import Evaluator
from optikit.evaluation.executor import Executor, Job
from optikit.evaluation.program.first_alone import FirstAlone
from optikit.evaluation.solve import solve
from optikit.running import workers
from optikit.running.early_failure import NoDesignWorked
from optikit.study.plan import make_plan

pytestmark = pytest.mark.skipif(not shutil.which("sh"), reason="the program of these tests is a shell script")

SCRIPT = "echo {{ a }} >> ../../../calls.txt\nprintf 'heat,cool\\n{{ a }},1\\n' > out.csv\n"
HEAT = 'heat = { file = "out.csv", csv = "heat" }'
STUDY = f"""
[solver]
templates = ["run.sh"]
command = ["sh", "run.sh"]
[solver.outputs]
{HEAT}
[parameters]
price = 3
[variables]
a = {{ low = 1, high = 3, steps = 3 }}
[objectives]
heat = "min"
"""


class InThisProcess(Executor):
    """Saves the time of starting workers. `at_once` has the number of jobs that waited at each turn."""

    def __init__(self, workload, _=1):
        self.workload, self.at_once = workload, []
        for model in workload.models:
            for solver in model.solvers.values():
                getattr(solver, "prepare", lambda _: None)(workload)

    def run(self, jobs):

        for place, job in enumerate(jobs):
            self.at_once.append(len(jobs) - place)
            with redirect_stdout(io.StringIO()) as printed:
                outcome = solve(self.workload.models[job.model].solvers[job.fidelity], job.inputs)
            yield [(place, replace(outcome, log=printed.getvalue()))]

    def capacity(self):
        return 1

    def close(self):
        pass


@pytest.fixture
def outside(project):
    project.write("run.sh", SCRIPT)
    project.write("study.toml", STUDY)
    return project


@pytest.fixture
def quick(outside, monkeypatch):
    """Without worker processes or reports."""
    from optikit.running.runner import run_plan

    monkeypatch.setattr(workers, "LocalExecutor", InThisProcess)
    outside.run = lambda retry_failed=False: run_plan(
        plan_of(outside), outside.out, optikit.Progress(), retry_failed, lambda _: None
    )
    return outside


def plan_of(project):
    return make_plan(optikit.Study.from_file(project.study))


def add_output(project, line):
    project.edit("study.toml", "[parameters]", f"{line}\n[parameters]")


def test_a_misspelt_column_costs_one_run_and_other_outputs_none(quick):
    quick.edit("study.toml", "high = 3, steps = 3", "high = 20, steps = 20")
    quick.edit("study.toml", 'csv = "heat"', 'csv = "Heat"')
    with pytest.raises(NoDesignWorked, match="Did you mean 'heat'"):
        quick.run()
    assert len(quick.calls()) == 1
    quick.edit("study.toml", '"Heat"', '"heat"')
    quick.run()
    assert len(quick.calls()) == 20
    add_output(quick, 'cool = { file = "out.csv", csv = "cool" }\ncost = { formula = "3 * a" }')
    assert list(quick.run().table.cool) == [1] * 20
    quick.edit("study.toml", "3 * a", "4 * a")
    assert list(quick.run().table.cost) == list(range(4, 84, 4))
    assert len(quick.calls()) == len(list(quick.out.glob("designs/*"))) == 20


@pytest.mark.parametrize(
    "extra", ["[scenarios]\nx = { price = 1 }\ny = { price = 2 }", "[evaluation]\nrepeats = 3"]
)
def test_a_misspelt_column_costs_one_run_where_a_design_takes_several(quick, extra):
    quick.write("study.toml", STUDY.replace('csv = "heat"', 'csv = "haet"') + extra)
    add_output(quick, 'cost = { formula = "price * heat" }')
    with pytest.raises(NoDesignWorked, match="Did you mean"):
        quick.run()
    assert len(quick.calls()) == 1


def test_a_price_in_an_output_formula_runs_nothing_and_keeps_the_cost_in_time(quick):
    quick.write("run.sh", SCRIPT + "sleep 0.02")
    add_output(quick, 'cost = { formula = "price * heat" }')
    quick.run()
    quick.edit("study.toml", "price = 3", "price = 5")
    assert list(quick.run().table.cost) == [5, 10, 15]
    assert len(quick.calls()) == 3
    with closing(sqlite3.connect(quick.out / "study.sqlite")) as store:
        assert store.execute("SELECT min(seconds) FROM results").fetchone()[0] >= 0.02


@pytest.mark.parametrize("change", ["template", "declared file", "removed result", "failed run"])
def test_a_folder_that_no_longer_holds_is_not_read_again(quick, change):
    quick.write("study.toml", STUDY + '[evaluation]\nfiles = ["data.txt"]')
    quick.write("data.txt", "1")
    quick.write("run.sh", SCRIPT + "test {{ a }} != 2" * (change == "failed run"))
    quick.run()
    add_output(quick, 'cool = { file = "out.csv", csv = "cool" }')
    if change == "template":
        quick.edit("run.sh", ",1", ",2")
    elif change == "declared file":
        quick.write("data.txt", "2")
    elif change == "removed result":
        next(quick.out.glob("designs/*/out.csv")).unlink()
    table = quick.run().table
    assert len(quick.calls()) == (6 if change in ("template", "declared file") else 4)
    assert list(table.status).count("failed") == (change == "failed run")


def test_a_retry_runs_the_program_even_if_only_its_reading_failed(quick):
    quick.write(
        "run.sh", SCRIPT + "test {{ a }} != 2 -o -e ../../../mended || printf 'heat\\nNaN\\n' > out.csv"
    )
    assert list(quick.run().table.status) == ["ok", "failed", "ok"]
    quick.write("mended", "")
    assert list(quick.run(retry_failed=True).table.heat) == [1, 2, 3]


@pytest.mark.parametrize("released", [False, True])
def test_a_formula_may_start_and_stop_using_a_spare_parameter(quick, monkeypatch, released):
    quick.edit("study.toml", "[solver]", '[solver]\nkeep = "none"')
    with monkeypatch.context() as patch:
        if released:  # every parameter was in the key
            patch.setattr(Evaluator, "_program_key", lambda self, job, _: self._key_of(job, job.inputs))
        quick.run()
    plain = quick.study.read_text()
    quick.write("study.toml", plain + '[derived]\ncost = "price * heat"')
    assert list(quick.run().table.cost) == [3, 6, 9]
    quick.write("study.toml", plain.replace("price = 3", "price = 4"))
    assert list(quick.run().table.folder) == [""] * 3
    assert len(quick.calls()) == 3


def test_designs_run_one_at_a_time_until_one_has_been_read(quick):
    quick.write("run.sh", SCRIPT + "test {{ a }} != 1")
    workload = replace(plan_of(quick).workload, workspace=quick.out / "designs")
    inner, failures = InThisProcess(workload), []
    answers = list(FirstAlone(inner, failures.append).run([Job({"a": a}, "full") for a in range(1, 6)]))
    assert (len(answers), inner.at_once) == (5, [1, 1, 3, 2, 1])
    assert [type(each) for each in failures] == [Outcome]


@pytest.mark.parametrize(("count", "cores", "at_once"), [(8, 1, 8), (8, 3, 2), (2, 4, 1)])
def test_cores_count_against_workers(outside, count, cores, at_once):
    outside.write(
        "study.toml",
        STUDY.replace("[solver]", f"[solver]\ncores = {cores}") + f"[evaluation]\nworkers = {count}",
    )
    assert workers.local_workers(plan_of(outside)) == at_once


@pytest.mark.slow
def test_workers_share_a_folder_and_take_no_result_for_an_input(outside):
    outside.write("run.sh", SCRIPT + "sleep 0.2")
    add_output(outside, 'cost = { formula = "tariff * heat" }')
    outside.edit("study.toml", "[variables]", "[variables]\ntariff = { values = [1, 2, 3, 4] }")
    table = outside.run(workers=2).table
    assert list(table.cost) == list(table.tariff * table.a)
    outside.edit("study.toml", "tariff * heat", "tariff + heat")
    outside.run()
    shutil.rmtree(outside.out / "designs")
    assert list(outside.run().table.cost) == list(table.tariff + table.a)
    assert sorted(outside.calls()) == ["1", "2", "3"]


def test_each_row_names_its_folder_after_the_run_is_moved(quick):
    quick.run()
    results = optikit.load(quick.out.rename(quick.folder / "moved"))
    for row, a in results.table.a.items():
        (folder,) = results.design_folders(row)
        assert folder == results.folder / results.table.folder[row]
        assert (folder / "out.csv").read_text() == f"heat,cool\n{a:g},1\n"


def test_a_variable_may_be_named_folder(quick):
    quick.edit("study.toml", "\na = ", "\nfolder = ")
    quick.write("run.sh", SCRIPT.replace("{{ a }}", "{{ folder }}"))
    table = quick.run().table
    assert list(table.folder) == [1, 2, 3]
    assert table.design_folder.str.startswith("designs/").all()


def test_inputs_are_exported_without_a_kept_folder(quick, cli):
    quick.edit("study.toml", "[solver]", '[solver]\nkeep = "none"')
    quick.run()
    assert "use --format inputs" in cli("export", quick.out, "--format", "idf").output
    assert cli("export", quick.out, "--format", "inputs").exit_code == 0
    assert (quick.out / "inputs-0/run.sh").read_text() == SCRIPT.replace("{{ a }}", "1")
    assert cli("export", quick.out, "--format", "inputs", "--row", 2, "--out", "last").exit_code == 0
    assert os.listdir("last") == ["run.sh"]  # noqa: PTH208
    for options, said in (
        ([], "--force"),
        (["--row", 3], "there is no row 3"),
        (["--out", quick.folder, "--force"], "Name an empty folder"),
    ):
        assert said in cli("export", quick.out, "--format", "inputs", *options).output
    quick.edit("run.sh", ",1", ",2")
    assert "have changed since this run" in cli("export", quick.out, "--format", "inputs", "--force").output


def test_each_scenario_has_a_folder_and_inputs_of_its_own(quick, cli):
    quick.write("run.sh", SCRIPT + "# {{ price }}")
    quick.write("study.toml", STUDY + "[scenarios]\nlow = { price = 1 }\nhigh = { price = 9 }")
    folders = quick.run().design_folders(0)
    cli("export", quick.out, "--format", "inputs", "--row", 0)
    exported = [(quick.out / "inputs-0" / name / "run.sh").read_text() for name in ("low", "high")]
    assert [text[-1] for text in exported] == ["1", "9"]
    assert exported == [(each / "run.sh").read_text() for each in folders]


def test_one_design_of_a_study(quick, cli):
    add_output(quick, 'cost = { formula = "price * heat" }')
    quick.edit("study.toml", "[solver]", 'constraints = ["heat <= 5"]\n[solver]\nkeep = "none"')
    done = cli("evaluate", quick.study, "--set", "a=7", "--set", "price=2", "--json")
    assert json.loads(done.stdout) == {"heat": 7, "cost": 14}
    assert "breaks heat <= 5" in done.stderr
    assert "out.csv" in os.listdir(done.stderr.partition("Folder: ")[2].strip())  # noqa: PTH208
    assert "Design: a = 2" in cli("evaluate", quick.study).stdout
    assert "Did you mean 'price'" in cli("evaluate", quick.study, "--set", "prize=1").output
    assert "takes a number" in cli("evaluate", quick.study, "--set", "a=thick").output
    quick.write("run.sh", "echo no licence for {{ a }}; exit 3")
    failed = cli("evaluate", quick.study)
    assert failed.exit_code == 1
    assert all(text in failed.output for text in ("no licence for 2", "Folder: ", "exited with code 3"))


TEE = """
model = "eahe.tee"
[variables]
depth = { values = [2, 3] }
[derived]
doubled = "2 * thermal_potential"
[objectives]
thermal_potential = "max"
"""


def test_one_design_of_a_built_in_model_leaves_no_folder(quick, cli, tmp_path):
    quick.write("study.toml", TEE)
    printed = json.loads(cli("evaluate", quick.study, "--set", "depth=250 cm", "--json").stdout)
    assert printed["doubled"] == 2 * optikit.evaluate("eahe.tee", {"depth": 2.5})["thermal_potential"]
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    "extra", ["", "[scenarios]\ndry = { soil_conductivity = 1 }\nwet = { soil_conductivity = 2 }"]
)
def test_results_from_before_a_model_gained_an_output_are_solved_again(quick, extra):
    quick.write("study.toml", TEE + extra)
    quick.run()
    with closing(sqlite3.connect(quick.out / "study.sqlite")) as store, store:
        store.execute("UPDATE results SET outputs = replace(outputs, 'net_useful_energy', 'other')")

    def stored():
        with closing(sqlite3.connect(quick.out / "study.sqlite")) as store:
            return store.execute("SELECT count(*) FROM results").fetchone()[0]

    before = stored()
    quick.run()
    assert stored() == before
    quick.edit("study.toml", 'thermal_potential = "max"', 'net_useful_energy = "max"')
    assert quick.run().table.net_useful_energy.notna().all()
    quick.run()
    assert stored() == 2 * before
