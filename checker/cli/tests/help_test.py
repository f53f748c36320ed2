"""--help, the man page, the completion scripts and the manual tell of the same options."""

import re
import unittest

from harness import ROOT, ScratchTest, cached

COMMANDS = ("run", "list", "replay", "audit", "diagnose", "generate")


class Help(ScratchTest):
    def options(self):
        helps = "".join(self.check(command, "--help").stdout for command in COMMANDS)
        options = set(re.findall(r"^  (--[a-z-]+|-[A-Z])", helps, re.MULTILINE))
        self.assertGreater(len(options), 25)
        return options

    def test_version(self):
        self.assertEqual(self.check("--version").stdout,
                         f"aqs-check {cached('CMAKE_PROJECT_VERSION')}\n")

    def test_each_command_has_help_with_examples(self):
        for command in COMMANDS:
            self.assertIn(f"\n  {command} ", self.check("--help").stdout)
            self.assertIn(f"Examples:\n  aqs-check {command}", self.check("help", command).stdout)

    def test_the_manual_has_every_option(self):
        page = (ROOT / "docs" / "reference" / "command-line.md").read_text()
        self.assertEqual({option for option in self.options() if f"`{option}" not in page}, set())

    def test_the_man_page_is_sound_and_has_every_option(self):
        self.write("aqs-check.1", self.check("generate", "man").stdout)
        self.execute("mandoc", "-Tlint", "-Werror", "aqs-check.1")
        page = re.sub(".\b", "", self.execute("mandoc", "-Tascii", "aqs-check.1").stdout)
        self.assertEqual({option for option in self.options() if option not in page}, set())

    def test_bash_completes(self):
        self.write("completion", self.check("generate", "bash").stdout)
        self.write("my file.aqs", "")
        script = """source ./completion; COMP_WORDS=("$0" "$@"); COMP_CWORD=$#
                    _aqs_check; printf '%s\\n' "${COMPREPLY[@]}" """
        for words, offers in [(["re"], ["replay"]), (["run", "--fa"], ["--fault"]),
                              (["run", "--fault", "no-p"], ["no-propagate"]),
                              (["run", "--verbose", "lock-4"], ["lock-4"]),
                              (["run", "my"], ["my file.aqs"]), (["run", "--jobs", ""], [""]),
                              (["audit", "x", "--contract", "r"], ["reentrant-mutex", "rwlock"])]:
            finished = self.execute("bash", "-c", script, "aqs-check", *words)
            self.assertEqual(finished.stdout.splitlines(), offers, words)

    def test_zsh_completes(self):
        self.write("_aqs-check", self.check("generate", "zsh").stdout)
        script = r"""zmodload zsh/zpty; zpty shell zsh -fi
            zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -u -D'
            zpty -w shell 'aqs-check() { print -r -- "<$*>"; exit }'
            zpty -w shell $'aqs-check ru\t--fau\tno-p\tlock-4\t'
            zpty -r shell"""
        screen = self.execute("zsh", "-fc", script).stdout
        self.assertIn("<run --fault no-propagate lock-4>", screen)


if __name__ == "__main__":
    unittest.main()
