"""What the tests of Java code share."""

import re
from pathlib import Path

from harness import ROOT, ScratchTest

TESTS = ROOT / "checker/frontends/jvm/tests"


def jdks() -> dict[int, Path]:
    """One JDK of each version that is installed."""
    found = {}
    for compiler in sorted(Path("/usr/lib/jvm").glob("*/bin/javac")):
        home = compiler.resolve().parents[1]
        version = re.search(r'JAVA_VERSION="(?:1\.)?(\d+)', (home / "release").read_text())
        if version:
            found[int(version[1])] = home
    return found


class JavaTest(ScratchTest):
    def compile(self, home: Path, *sources: str | Path) -> Path:
        """Returns the folder of the classes."""
        folder = self.folder / f"classes-{home.name}"
        folder.mkdir(exist_ok=True)
        self.execute(home / "bin/javac", "-g", "-nowarn", "-encoding", "UTF-8", "-d", folder,
                     *sources)
        return folder

    def program(self, body: str, members: str = "") -> Path:
        """Writes Main.java, whose `main` has `body` on line 5."""
        return self.write("Main.java", f"""import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
public class Main {{ {members}
  public static void main(String[] arguments) throws Exception {{
    {body}
  }}
}}
""")
