import json


def schema() -> None:
    """Print the JSON Schema of study files. An editor can use it to complete and check them."""
    from optikit.study.json_schema import study_schema

    print(json.dumps(study_schema(), indent=2))
