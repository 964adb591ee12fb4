"""How many of 40 random vent placements in the study office_vents settle at `reduced`. It takes minutes."""

import tempfile
from pathlib import Path

import optikit

STUDY = Path(__file__).parents[1] / "studies/office_vents.toml"


def main() -> None:
    study = optikit.Study.from_file(STUDY)
    study.search = {"method": "random", "budget": 40, "seed": 7}
    study.reference = None
    with tempfile.TemporaryDirectory() as folder:
        print(optikit.run(study, folder, workers=1).table.status.value_counts().to_string())


if __name__ == "__main__":
    main()
