"""Reading the model, its weather, and the files that it names."""

from pathlib import Path, PureWindowsPath

from optikit.errors import InputError, under
from optikit.evaluation.energyplus.document import Document, parse, stated_version
from optikit.evaluation.energyplus.installation import Installation, find_energyplus
from optikit.evaluation.energyplus.solver import WEATHER_FILE
from optikit.evaluation.program.case import MAX_BYTES, CaseDirectory
from optikit.evaluation.program.process import LOG
from optikit.files.text import read_bytes, read_text

MAX_MODEL_BYTES = 100_000_000
MAX_WEATHER_BYTES = 60_000_000
_FILE_FIELDS = ("file_name", "external_file_name", "representation_file_name", "fmu_file_name")


def read_model(path: Path, program: str | None) -> tuple[Document, Installation, str]:
    """The model, the EnergyPlus that will run it, and a sentence if they are of different releases."""
    try:
        text = read_text(path, MAX_MODEL_BYTES)
    except InputError as error:  # the file's mention in the study is the place to mend
        raise InputError(str(error), key=("model",)) from None
    version = stated_version(text)
    with under(*["program"] * (program is not None)):
        installation = find_energyplus(version, program)
    found, mismatch = installation.schema.version, ""
    if version and version != found:
        mismatch = (
            f"{path.name} is for EnergyPlus {version}, and the installed program is version {found}. "
            f"Fields can change between releases, so give the folder of {version} as `program`"
            + (", or convert the model with IDFVersionUpdater." if _order(version) < _order(found) else ".")
        )
    try:
        return parse(text, installation.schema, path), installation, mismatch
    except InputError as error:
        error.problem = f"{error.problem} {mismatch}".strip()
        raise


def read_weather(name: str, folder: Path, installation: Installation) -> bytes:
    """A bare name that is not in the study's `folder` may be one of the files that come with EnergyPlus."""
    path, shipped = folder / name.replace("\\", "/"), installation.home / "WeatherData" / name
    if not path.exists() and Path(name).name == name and shipped.is_file():
        path = shipped
    try:
        content = read_bytes(path, MAX_WEATHER_BYTES).removeprefix(b"\xef\xbb\xbf")
    except InputError as error:
        names = sorted(each.name for each in (installation.home / "WeatherData").glob("*.epw"))
        offer = (
            f" These files come with EnergyPlus: {', '.join(names)}." if names and not path.exists() else ""
        )
        raise InputError(f"{error}{offer}") from None
    if not content[:200].lstrip().upper().startswith(b"LOCATION"):
        raise InputError(f"{path.name} does not begin with LOCATION. Name an .epw weather file.")
    if not b"".join(content.split(b"\n", 8)[7:8]).upper().startswith(b"DATA PERIODS"):  # EnergyPlus crashes
        raise InputError(
            f"{path.name} lacks the eight lines that begin an .epw file, "
            "of which DATA PERIODS is the last. Use the file as its provider gave it."
        )
    return content


def carried_files(document: Document, model: Path, listed: list[Path]) -> CaseDirectory:
    """The `listed` files, and those that objects such as Schedule:File name. Those get the new paths."""
    case = CaseDirectory()
    for index, path in enumerate(listed):
        with under("files", index):
            if model.resolve().is_relative_to(path.resolve()):
                raise InputError("name a file or a separate folder, not a folder that holds the model.")
            case.add(path, None)
            for name in case.files:
                if name in (LOG, WEATHER_FILE, model.name) or name.startswith("eplusout."):
                    raise InputError(
                        f"optikit writes its own {name} for each design. Remove or rename yours."
                    )
    given, taken = set(case.files), dict[Path, str]()
    for record in document.records:
        for key in _FILE_FIELDS:
            if not record[key] or (name := PureWindowsPath(record[key]).as_posix()) in given:
                continue
            path = model.parent / name
            path = path if path.is_file() else model.parent / path.name
            if not path.is_file():
                raise InputError(
                    f"{record.kind.name} {record.name!r} reads {record[key]}, which was not found. "
                    "Put it beside the model.",
                    key=("model",),
                )
            if path not in taken:
                single = CaseDirectory()
                with under("model"):
                    single.add(path, None)
                taken[path] = path.name if path.name not in case.files else f"{len(taken)}-{path.name}"
                case.files[taken[path]] = single.files[path.name]
            if record[key] != taken[path]:
                record[key] = taken[path]
    if sum(len(file.content) for file in case.files.values()) > MAX_BYTES:
        raise InputError(f"its files exceed the limit of {MAX_BYTES / 1e6:g} MB.", key=("model",))
    return case


def _order(version: str) -> list[int]:
    return [int(part or 0) for part in version.split(".")]
