"""unlisted_files.py TRACE PACKAGE... names the files in strace's log that those packages lack."""

import fnmatch
import functools
import os
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

# A file elsewhere that no package owns is the checkout's, the kernel's or a setting.
SOFTWARE_FOLDERS = ("/usr/", "/opt/", "/snap/")
OPTIONAL_FILES = Path(__file__).with_name("optional_files.txt")
ASKED_FOR = re.compile(r'\d+ +(?:open\(|execve\(|openat\([^"]*)"(/(?:[^"\\]|\\.)*)"')
OPENED = re.compile(r"= \d+<(/.*)>$")


@dataclass
class Package:
    is_base: bool
    needs: list[list[str]]  # Each is a list of alternatives.
    provides: list[str]


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True,
                          errors="surrogateescape").stdout


def names_in(relations: str, separator: str) -> list[str]:
    return [re.split("[ :(]", part.strip())[0] for part in relations.split(separator)
            if part.strip()]


def installed_packages() -> dict[str, Package]:
    fields = ("${db:Status-Status}\t${Package}\t${Essential}\t${Priority}\t"
              "${Pre-Depends},${Depends}\t${Provides}\n")
    packages = {}
    for line in output_of("dpkg-query", "--show", "--showformat", fields).splitlines():
        status, name, essential, priority, needs, provides = line.split("\t")
        if status == "installed":
            packages[name] = Package(essential == "yes" or priority == "required",
                                     [names_in(need, "|") for need in needs.split(",") if need],
                                     names_in(provides, ","))
    return packages


def closure(listed: Iterable[str], packages: dict[str, Package]) -> set[str]:
    """What apt installs on a minimal system without Recommends: of alternatives, the first."""
    def providers(name: str) -> list[str]:
        return [name] if name in packages else [
            other for other, package in packages.items() if name in package.provides]

    chosen = {*listed, *(name for name, package in packages.items() if package.is_base)}
    waiting = sorted(chosen & set(packages))
    while waiting:
        for alternatives in packages[waiting.pop(0)].needs:
            if chosen.isdisjoint(other for name in alternatives for other in providers(name)):
                first = providers(alternatives[0])[:1]
                chosen.update(first)
                waiting += first
    return chosen


@functools.cache
def real_folder(folder: str) -> str:
    return os.path.realpath(folder)


def settled(path: str) -> str:
    """The path with no link but its last part, so that /lib/a and /usr/lib/a are one."""
    folder, name = os.path.split(path)
    return os.path.join(real_folder(folder), name)


def owners_of_files(packages: Iterable[str]) -> dict[str, set[str]]:
    owners = defaultdict(set)
    fields = "${Package}\n${db-fsys:Files}"
    for line in output_of("dpkg-query", "--show", "--showformat", fields).splitlines():
        if not line.startswith(" "):
            package = line
        elif package in packages:
            owners[settled(line[1:])].add(package)
    return owners


def paths_in(trace: Path) -> set[str]:
    with trace.open(encoding="ascii") as lines:
        escaped = {match[1] for line in lines
                   for match in (ASKED_FOR.match(line), OPENED.search(line)) if match}
    return {os.fsdecode(path.encode().decode("unicode_escape").encode("latin-1"))
            for path in escaped}


def links_and_file(path: str) -> Iterator[str]:
    """A link may come from another package than its target does, as libfmt.so does."""
    path = settled(path)
    while os.path.islink(path) and not path.startswith(("/proc/", "/dev/")):
        yield path
        path = settled(os.path.join(os.path.dirname(path), os.readlink(path)))
    # Python makes these when a package is installed.
    yield re.sub(r"/__pycache__/([^/.]+)\.[^/]*pyc$", r"/\1.py", path)


def main(trace: Path, listed: list[str]) -> int:
    packages = installed_packages()
    allowed = closure(listed, packages)
    owners = owners_of_files(packages)
    optional = [line for line in OPTIONAL_FILES.read_text().splitlines() if line.startswith("/")]
    files = {file for path in paths_in(trace) for file in links_and_file(path)
             if os.path.isfile(file)}
    if not files:
        print("prove-packages: the trace holds no file", file=sys.stderr)
        return 2
    unlisted = defaultdict(list)
    for file in sorted(files):
        owned = owners.get(file, set())
        needs_package = owned or (file.startswith(SOFTWARE_FOLDERS) and not os.path.islink(file))
        if needs_package and allowed.isdisjoint(owned) and not any(
                fnmatch.fnmatchcase(file, pattern) for pattern in optional):
            unlisted[min(owned, default="no package")].append(file)
    for package, its_files in sorted(unlisted.items()):
        more = f" and {len(its_files) - 3} more" if len(its_files) > 3 else ""
        print(f"not listed: {package}: {', '.join(its_files[:3])}{more}")
    print(f"prove-packages: {len(files)} files used, {sum(map(len, unlisted.values()))} of them "
          f"from outside the {len(allowed)} packages that the lists bring")
    return 1 if unlisted else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
