"""Copies a build's compilation database, with one command for each of the project's files.

A unity build's translation units stay, and other generated files go.
"""

import json
import sys
from pathlib import Path


def main(build: Path, destination: Path) -> None:
    commands: dict[str, dict[str, str]] = {}
    for command in json.loads((build / "compile_commands.json").read_text()):
        file = Path(command["file"]).resolve()
        if file.parent.name == "Unity" or not file.is_relative_to(build.resolve()):
            commands.setdefault(command["file"], command)
    destination.mkdir(exist_ok=True)
    (destination / "compile_commands.json").write_text(json.dumps(list(commands.values())))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
