"""What every user of a smoke shaft model is told."""

NOTICE = "This smoke shaft model is a design aid. It does not replace a fire engineer's assessment."


def notices(model: str) -> tuple[str, ...]:
    """What must go with the results of the model of this name, wherever they are shown."""
    return (NOTICE,) if model.startswith("shaft.") else ()
