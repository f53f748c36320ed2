"""A program with one thread computes in the interpreter what it does on a JVM."""

import re
import struct
import unittest

from java import TESTS, JavaTest, jdks

OLDEST_JDK = {"Opcodes": 8, "Library": 8, "Handles": 17, "Patterns": 25}
# javac writes none of these in a program of ordinary size.
RARE = {"nop", "swap", "jsr", "ret", "goto_w", "jsr_w", "ldc_w"}
OPCODES = 202


def rare_class():
    """A class of version 49, whose `main` uses the rare opcodes and throws an Error of a number."""
    def text(words):
        return b"\1" + struct.pack(">H", len(words)) + words.encode()

    def pair(tag, *indexes):
        return bytes([tag]) + struct.pack(f">{len(indexes)}H", *indexes)

    pool = [text("Rare"), pair(7, 1), text("java/lang/Object"), pair(7, 3), text("main"),
            text("([Ljava/lang/String;)V"), text("Code"), text("java/lang/Error"), pair(7, 8),
            text("<init>"), text("(Ljava/lang/String;)V"), pair(12, 10, 11), pair(10, 9, 12),
            text("java/lang/String"), pair(7, 14), text("valueOf"), text("(I)Ljava/lang/String;"),
            pair(12, 16, 17), pair(10, 15, 18), b"\3" + struct.pack(">i", 70000)]
    code = bytes.fromhex(
        "c8 0000000e"             # goto_w 14
        "4d c484012c0007 a902"    # 5: astore_2; wide iinc 300 7; ret 2
        "00 130014 06 5f 64"      # 14: nop; ldc_w 70000; iconst_3; swap; isub
        "c436012c"                # wide istore 300
        "a8 ffec c9 ffffffe9"     # jsr 5; jsr_w 5
        "bb0009 59 c415012c b80013 b7000d bf")
    body = struct.pack(">HHI", 4, 301, len(code)) + code + bytes(4)
    return (bytes.fromhex("cafebabe00000031") + struct.pack(">H", len(pool) + 1) + b"".join(pool)
            + struct.pack(">11HI", 0x21, 2, 4, 0, 0, 1, 9, 5, 6, 1, 7, len(body)) + body + bytes(2))


class SemanticsTest(JavaTest):
    def compare(self, home, folder, name):
        real = self.execute(home / "bin/java", "-Dfile.encoding=UTF-8", "-Dstderr.encoding=UTF-8",
                            "-cp", folder, name, status=1).stderr
        [result] = self.results("run", folder / f"{name}.class", "--java-home", home, status=1)
        self.assertIn(re.search(r"java\.lang\.Error: .*", real)[0], result["explanation"])

    def test_each_jdk_gives_the_same_results(self):
        for version, home in jdks().items():
            names = [name for name, oldest in OLDEST_JDK.items() if version >= oldest]
            folder = self.compile(home, *(TESTS / f"alone/{name}.java" for name in names))
            (folder / "Rare.class").write_bytes(rare_class())
            for name in [*names, "Rare"]:
                with self.subTest(f"{name} on JDK {version}"):
                    self.compare(home, folder, name)

    def test_the_programs_use_every_opcode(self):
        home = jdks()[max(jdks())]
        folder = self.compile(home, TESTS / "alone/Opcodes.java")
        listing = self.execute(home / "bin/javap", "-c", "-p", *folder.glob("*.class")).stdout
        used = set(re.findall(r"^ +\d+: ([a-z]\w*)", listing, re.MULTILINE))
        # javap writes `wide iinc` as `iinc_w`.
        self.assertEqual(len(used | RARE), OPCODES, sorted(used))


if __name__ == "__main__":
    unittest.main()
