"""What the sweeps share: choosing scripts from a folder of repositories."""

import argparse
import csv
from pathlib import Path
from typing import NamedTuple


class Script(NamedTuple):
    home: Path  # its repository
    path: Path
    search: list[Path]
    row: dict[str, str]  # what the list says of it


def parser(description: str | None, seconds: int) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    made.add_argument("repos", type=Path, help="a folder of repositories")
    made.add_argument("--list", type=Path, help="a .tsv of repo, path and also_on_path")
    made.add_argument("--only", default="", help="scripts whose path, or row, has this text")
    made.add_argument("--all", action="store_true", help="also those that the list has as left_out")
    made.add_argument("--timeout", type=int, default=seconds, help="seconds for each")
    made.add_argument("--jobs", type=int, help="how many at once; by default one a core")
    return made


def chosen(options: argparse.Namespace) -> list[Script]:
    if not options.repos.is_dir():
        raise SystemExit(f"{options.repos} is not a folder")
    scripts = []
    for row in _listed(options.list) if options.list else _found(options.repos):
        if row.get("left_out") and not options.all:
            continue
        home = options.repos / row["repo"]
        if any(options.only in each for each in (str(home / row["path"]), *row.values())):
            search = [home / each for each in row.get("also_on_path", "").split(";") if each]
            scripts.append(Script(home, home / row["path"], search, row))
    return scripts


def _listed(path: Path) -> list[dict[str, str]]:
    try:
        with path.open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))
    except (OSError, UnicodeError) as error:
        raise SystemExit(f"cannot read the list: {error}") from None
    if not all("repo" in row and "path" in row for row in rows):
        raise SystemExit(f"{path} needs the columns repo and path")
    return rows


def _found(repos: Path) -> list[dict[str, str]]:
    """Every .m file. Its repository is the nearest folder with a .git, or else the topmost."""
    rows = []
    for path in sorted(repos.rglob("*.m")):
        name = path.relative_to(repos)
        folders = list(name.parents)[:-1] or [Path()]
        home = next((each for each in folders if (repos / each / ".git").exists()), folders[-1])
        rows.append({"repo": home.as_posix(), "path": name.relative_to(home).as_posix()})
    return rows
