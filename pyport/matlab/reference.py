"""Where the reference ``.m`` files are."""

from pathlib import Path


def reference_folder() -> Path:
    """matlab_ref: inside the package in a wheel, beside it in a clone."""
    package = Path(__file__).resolve().parent.parent
    shipped = package / "matlab_ref"
    return shipped if shipped.is_dir() else package.parent / "matlab_ref"
