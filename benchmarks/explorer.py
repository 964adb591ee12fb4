"""The report of 100,000 designs in Chromium, against plotly's own linked plots of the same table."""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
from playwright.sync_api import Browser, sync_playwright

import optikit

DESIGNS = 100_000
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
TWO_FRAMES = "await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
OUR_BRUSH = """const grip = document.querySelector(".grip"), { x, y } = grip.getBoundingClientRect();
    const send = (type, down) =>
        grip.dispatchEvent(new PointerEvent(type, { clientX: x + 15, clientY: y + down, bubbles: true }));
    send("pointerdown", 10), send("pointermove", 230 * share), send("pointerup", 230 * share)"""
PLOTLY_BRUSH = """const plot = document.querySelector(".plotly-graph-div");
    const values = [...plot._fullData[0].dimensions[0].values];
    const within = values.flatMap((at, row) => (at > 1 - share ? [row] : []));
    await Plotly.restyle(plot, { "dimensions[0].constraintrange": [[1 - share, 1]] }, 0);
    await Plotly.restyle(plot, { selectedpoints: [within] }, 1)"""


def model(**variables: float) -> dict[str, float]:
    """DTLZ2 with five objectives, and fifteen more outputs as the built-in models have."""
    x = np.array(list(variables.values()))
    angles, radius = x[:4] * np.pi / 2, 1 + np.sum((x[4:] - 0.5) ** 2)
    objectives = radius * np.r_[1, np.cumprod(np.cos(angles))] * np.r_[np.sin(angles), 1]
    return {f"f{n}": each for n, each in enumerate(objectives)} | {
        f"g{n}": np.sin(n + x.sum()) for n in range(15)
    }


def measure(browser: Browser, path: Path, ready: str, brush: str) -> tuple[float, float, float]:
    """Megabytes, seconds to open, and the median seconds from a brush to the screen."""
    page, start = browser.new_page(viewport={"width": 1366, "height": 1400}), time.perf_counter()
    page.goto(path.as_uri(), timeout=600_000)
    page.wait_for_selector(ready, state="attached", timeout=600_000)
    page.evaluate(f"async () => {{ {TWO_FRAMES} }}")
    opened, brushes = time.perf_counter() - start, []
    for share in (0.5, 0.7, 0.9):
        start = time.perf_counter()
        page.evaluate(f"async (share) => {{ {brush}; {TWO_FRAMES} }}", share)
        brushes.append(time.perf_counter() - start)
    page.close()
    return path.stat().st_size / 1e6, opened, statistics.median(brushes)


def main(folder: Path) -> None:
    study = optikit.Study(
        model=model,
        variables={f"x{n}": {"low": 0.0, "high": 1.0} for n in range(8)},
        objectives={f"f{n}": "min" for n in range(5)},
        search={"method": "sobol", "budget": DESIGNS},
    )
    results = optikit.run(study, folder)
    table, names = results.table, [*results.variables, *results.objectives]
    lines = go.Parcoords(
        dimensions=[{"label": name, "values": table[name]} for name in names], domain={"y": [0, 0.4]}
    )
    peer = go.Figure(
        [lines, go.Scattergl(x=table["f1"], y=table["f0"], mode="markers")], {"yaxis": {"domain": [0.5, 1]}}
    )
    peer.write_html(folder / "plotly.html")
    print(f"{len(table):,} designs, {len(results.front()):,} on the front")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        ours = measure(browser, folder / "report.html", "body.explored", OUR_BRUSH)
        theirs = measure(browser, folder / "plotly.html", ".parcoords-control-view", PLOTLY_BRUSH)
    for what, our, their in zip(("MB", "s to open", "s a brush"), ours, theirs, strict=True):
        print(f"{what}: optikit {our:.2f}, plotly {their:.2f}, ratio {our / their:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
