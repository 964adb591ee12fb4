"""`optikit explore`: what its server answers and refuses, and its page in Chromium."""

import gzip
import json
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from base64 import b64decode
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from reports import STUDIES

import optikit
from optikit.analysis.numbers import shown
from optikit.report.served.server import listen
from optikit.report.served.session import Session
from optikit.study.plan import make_plan

JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def tee(tmp_path_factory):
    return optikit.run(STUDIES / "eahe_tee_grid.toml", tmp_path_factory.mktemp("tee"), workers=1)


@pytest.fixture
def serve():
    servers = []

    def started(*folders, **options):
        session = Session(folders, **options)
        servers.append(listen(session.page, session.calls, 0))
        threading.Thread(target=servers[-1].serve_forever, args=[0.01], daemon=True).start()
        return servers[-1].url

    yield started
    for server in servers:
        server.shutdown()
        server.server_close()


def send(url, path="/", body=None, headers=JSON):
    with closing(HTTPConnection(urlsplit(url).netloc, timeout=60)) as connection:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read()


def call(url, path, **request):
    return json.loads(send(url, path, json.dumps(request))[1])


def run_data(url):
    return json.loads(gzip.decompress(b64decode(call(url, "/news")["data"])))


def test_it_answers_only_its_own_page(tee, serve):
    url = serve(tee.folder)
    assert url.startswith("http://127.0.0.1:")
    for own in ({}, {"Host": "localhost:9000", "Origin": "http://localhost:9000"}, {"Origin": url[:-1]}):
        assert send(url, "/news", "{}", JSON | own)[0] == 200
    for foreign in (
        {"Host": "other.invalid"},
        {"Host": "127.0.0.1.other.invalid"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ):
        assert send(url, headers=foreign)[0] == send(url, "/news", "{}", JSON | foreign)[0] == 403


def test_it_serves_no_file(project, serve):
    project.run()
    url = serve(project.out)
    for path in ("/../model.py", "/%2e%2e/study.toml", "/..\\model.py", "/study.sqlite", "//model.py"):
        assert send(url, path) == (404, b"There is only the page at /.")


def test_a_malformed_call_gets_a_message_and_the_server_goes_on(tee, serve):
    url = serve(tee.folder)
    assert [send(url, "/what-if", body)[0] for body in ("[]", "{", "[" * 5000)] == [400] * 3
    assert send(url, "/what-if", "{}", {"Content-Type": "text/plain"})[0] == 400
    assert send(url, "/what-if", "", JSON | {"Content-Length": "999999999"})[0] == 400
    for values in (None, [1], ["1", 1], [None, 1], [float("nan"), 1], [-5, 1], [10**400, 1]):
        assert "_ratio" in call(url, "/what-if", engine=0, values=values)["error"]
    assert "no such row" in call(url, "/sketches", run=0, row=-1)["error"]
    assert call(url, "/sketches", run=0, row=3)[0]["shapes"]


def test_what_if_gives_the_models_own_answer_and_stores_nothing(tee, serve):
    stored = (tee.folder / "study.sqlite").read_bytes()
    design = {"length_ratio": 3.3, "diameter_ratio": 0.9}
    answer = call(serve(tee.folder), "/what-if", engine=0, values=[design[name] for name in tee.variables])
    assert dict(answer["values"]) == design | optikit.evaluate(
        "eahe.tee", tee.description["parameters"] | design
    )
    assert (tee.folder / "study.sqlite").read_bytes() == stored


def test_a_users_own_model_runs_only_when_its_study_is_named(project, serve, monkeypatch):
    project.edit("study.toml", "[variables]", 'constraints = ["near < 4"]\n[variables]')
    project.run()
    monkeypatch.chdir(project.folder)
    assert "no such what-if model" in call(serve(project.out), "/what-if", engine=0, values=[2, 1])["error"]
    url = serve(project.out, plan=make_plan(optikit.Study.from_file(project.study)))
    answer = call(url, "/what-if", engine=0, values=[2, 1])
    assert dict(answer["values"]) == {"x": 2, "y": 1, "near": 5, "far": 2} and answer["broken"] == [
        "near < 4"
    ]


def test_a_surrogate_answers_within_its_range(project, serve, cli, tee):
    project.run()
    assert cli("surrogate", "train", project.out, "--out", "quick.json").exit_code == 0
    url = serve(project.out, surrogates=["quick.json"])
    assert dict(call(url, "/what-if", engine=0, values=[0.5, 0.2])["values"])["near"] == pytest.approx(
        0.29, abs=0.01
    )
    assert "x" in call(url, "/what-if", engine=0, values=[50, 0])["error"]
    refused = cli("explore", tee.folder, "--surrogate", "quick.json")
    assert refused.exit_code == 2 and "was not trained on this run's length_ratio" in refused.stderr


def test_runs_are_overlaid_if_they_share_an_objective(tee, serve, project, cli, tmp_path):
    other = optikit.run(STUDIES / "eahe_tee.toml", tmp_path / "search", workers=1, budget=30)
    data = run_data(serve(tee.folder, other.folder))
    fronts = {each["label"]: each["count"] for each in data["groups"] if each["shown"] and each["count"]}
    assert fronts == {f"{each.folder.name}: on the front": len(each.front()) for each in (tee, other)}
    project.run()
    refused = cli("explore", tee.folder, project.out)
    assert refused.exit_code == 2 and "Explore it on its own" in refused.stderr


def test_a_wrong_folder_or_a_taken_port_is_one_message(tee, serve, cli):
    assert "no study.sqlite here" in cli("explore", "nowhere").stderr
    refused = cli("explore", tee.folder, "--port", urlsplit(serve(tee.folder)).port)
    assert refused.exit_code == 2 and "--port" in refused.stderr


def test_nothing_is_sent_again_until_the_store_changes(project, serve):
    project.run(budget=10)
    url = serve(project.out)
    version = call(url, "/news")["version"]
    assert "data" not in call(url, "/news", version=version)
    project.run(budget=30)
    assert "data" in call(url, "/news", version=version) and len(run_data(url)["row"]) == 30


def test_categories_that_read_alike_stay_apart(project, serve):
    project.write("model.py", "def evaluate(x, y):\n    return {'near': x, 'far': len(repr(y))}")
    variables = {"x": {"values": [1]}, "y": {"values": [True, "true", 1, "1", ""]}}
    study = optikit.Study(
        model=f"{project.folder}/model.py:evaluate", variables=variables, objectives={"far": "max"}
    )
    optikit.run(study, project.out, workers=1)
    url = serve(project.out, plan=make_plan(study))
    column = run_data(url)["columns"][1]
    assert column["labels"] == ["true", '"true"', "1", '"1"', ""] and len(set(column["values"])) == 5
    answer = dict(call(url, "/what-if", engine=0, values=[1, 3])["values"])
    assert (answer["y"], answer["far"]) == ('"1"', 3)


def test_a_surrogate_says_what_it_ignores_and_cannot_tell(tmp_path, serve):
    study = optikit.Study(
        model="eahe.tee",
        parameters={"depth": 2, "total_length": 40, "airflow": 0.03, "soil_density": 1500},
        variables={"length_ratio": {"values": [2]}, "diameter_ratio": {"values": [1.0]}},
        objectives={"head_loss": "min"},
    )
    url = serve(optikit.run(study, tmp_path, workers=1).folder, surrogates=["optikit:eahe_tee_full"])
    assert call(url, "/what-if", engine=0, values=[3, 1])["cautions"][1:] == [
        "This surrogate ignores this run's soil_density.",
        "This model cannot evaluate: head_loss.",
    ]
    assert call(url, "/what-if", engine=1, values=[3, 1])["cautions"] == []


def test_a_run_in_the_first_format_opens(tmp_path, serve):
    with closing(sqlite3.connect(tmp_path / "study.sqlite")) as store:
        store.executescript((STUDIES.parent / "tests/store/format_1/study.sql").read_text(encoding="utf-8"))
    url = serve(tmp_path)
    assert send(url)[0] == 200 and len(run_data(url)["row"]) == len(optikit.load(tmp_path).table) > 0


def test_a_folder_is_followed_when_the_working_one_changes_and_missed_when_moved(project, serve, monkeypatch):
    project.run(budget=10)
    monkeypatch.chdir(project.folder)
    url = serve(Path("out"))
    monkeypatch.chdir(project.folder.parent)
    assert "data" in call(url, "/news")
    project.out.rename("moved")
    assert "no study.sqlite here" in call(url, "/news")["error"] and send(url)[0] == 409


@pytest.mark.slow
def test_the_sliders_follow_an_edit_to_the_study(project, serve, visit):
    from playwright.sync_api import expect

    project.run(budget=10)
    page = visit(serve(project.out, plan=make_plan(optikit.Study.from_file(project.study))))
    page.get_by_role("button", name="Pin", exact=True).click()
    project.write("model.py", "def evaluate(x, z):\n    return {'near': 1000 * z, 'far': x}")
    project.edit("study.toml", "\ny = ", "\nz = ")
    project.run(budget=10)
    page.get_by_label("What if z").fill("0.777")
    page.keyboard.press("Enter")
    expect(page.locator("#what-if tr", has_text="near").first).to_contain_text("777")
    expect(page.locator('[data-mark="pinned"]')).to_have_count(0)


@pytest.mark.slow
def test_sliders_ask_the_reduced_model(tee, serve, visit):
    from playwright.sync_api import expect

    page = visit(serve(tee.folder))
    expect(page.locator("#design .sketch")).to_be_visible()
    page.get_by_label("Slide length_ratio").fill("500")
    design = {name: float(page.get_by_label(f"What if {name}").input_value()) for name in tee.variables}
    assert design["length_ratio"] == pytest.approx(tee.table["length_ratio"].agg(["min", "max"]).mean())
    loss = optikit.evaluate("eahe.tee", tee.description["parameters"] | design)["head_loss"]
    expect(page.locator("#what-if tr", has_text="Head loss").first).to_contain_text(shown(loss))
    expect(page.locator('#scatter [data-mark="what if"]')).to_have_count(1)
    page.get_by_label("What if length_ratio").fill("-1")
    page.keyboard.press("Enter")
    expect(page.locator("#what-if [role=alert]")).to_contain_text("out of range")


@pytest.mark.slow
def test_the_command_follows_a_running_study_and_keeps_the_readers_pins(project, visit):
    from playwright.sync_api import expect

    gate = """
        import os, time
        def evaluate(x, y):
            while len(open("allowed").read()) <= (os.path.getsize("done") if os.path.exists("done") else 0):
                time.sleep(0.05)
            with open("done", "a") as done:
                done.write(".")
            return {"near": x**2 + y**2, "far": (x - 1) ** 2 + y**2}
        """
    project.write("model.py", gate)
    project.write("allowed", "")
    command = [sys.executable, "-m", "optikit"]
    study = subprocess.Popen([*command, "run", project.study, "--out", project.out, "--workers", "1"])
    explorer = None
    try:
        while (
            study.poll() is None
            and subprocess.run([*command, "status", project.out], capture_output=True).returncode
        ):
            time.sleep(0.1)
        explorer = subprocess.Popen(
            [*command, "explore", project.out, "--port", "0"], stdout=subprocess.PIPE, text=True
        )
        page = visit(explorer.stdout.readline().split()[1])
        expect(page.locator("#answer")).to_contain_text("No results yet")
        project.write("allowed", "." * 7)
        expect(page.locator("#selection")).to_contain_text("7 of 7", timeout=60_000)
        expect(page.locator("#following")).to_contain_text("running")
        page.get_by_role("button", name="Pin", exact=True).click()
        project.write("allowed", "." * 60)
        expect(page.locator("#following")).to_contain_text("finished", timeout=60_000)
        expect(page.locator("#selection")).to_contain_text("60 of 60")
        expect(page.locator('#scatter [data-mark="pinned"]')).to_have_count(1)
        assert study.wait(60) == 0
        page.close()
        explorer.send_signal(signal.SIGINT)
        assert explorer.wait(30) == 0
    finally:
        for process in filter(None, (study, explorer)):
            process.kill()
            process.communicate()
