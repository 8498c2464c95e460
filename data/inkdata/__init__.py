"""What ships with Inkbench: bundled models, practice ink and the corpus catalogue."""

from pathlib import Path

FOLDER = Path(__file__).parent


def bundled_models() -> dict[str, Path]:
    """The file of each bundled model, by name. Its card stands beside it, ending in ``.md``."""
    models = FOLDER / "models"
    found = {
        path.relative_to(models).with_suffix("").as_posix(): path
        for path in models.rglob("*.inkmodel")
    }
    return dict(sorted(found.items()))


def notebooks() -> Path:
    """The course: inside this package in a wheel, at the top of a checkout otherwise."""
    shipped = FOLDER / "notebooks"
    return shipped if shipped.is_dir() else FOLDER.parents[1] / "notebooks"
