"""The packages and a git URL, each used outside the checkout as a new user would."""

import json
import re
import shutil
import unittest

from harness import BUILD, ROOT, ScratchTest, cached

WITHOUT_DEPENDENCIES = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
                        for name in ("fmt", "Boost", "CLI11", "nlohmann_json", "MPI", "GTest")]


class Packages(ScratchTest):
    def setUp(self):
        super().setUp()
        self.environment["AQS_CACHE_DIR"] = str(self.folder / "cache")
        self.environment["CXX"] = cached("CMAKE_CXX_COMPILER")
        shutil.copytree(ROOT / "scripts/tests/consumer", self.folder / "consumer")

    def package(self, generator, pattern):
        self.execute("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", "out")
        [package] = (self.folder / "out").glob(pattern)
        return package

    def configure_consumer(self, *options, status=0):
        return self.execute("cmake", "-S", "consumer", "-B", "consumer/build", *options,
                            status=status)

    def passing_tests_of_consumer(self, *options):
        self.configure_consumer(*options)
        self.execute("cmake", "--build", "consumer/build")
        log = self.execute("ctest", "--test-dir", "consumer/build", "--output-on-failure").stdout
        return re.findall(r"Test +#\d+: (\S+) .*Passed", log)

    def test_the_tarball_works_wherever_it_is_unpacked(self):
        prefix = self.folder / "some where"
        prefix.mkdir()
        self.execute("tar", "-xf", self.package("TGZ", "*.tar.gz"), "-C", prefix,
                     "--strip-components=1")
        for file in [*prefix.rglob("*.cmake"), *prefix.rglob("*.pc")]:
            self.assertNotIn(f"{ROOT}/", file.read_text(), file)

        program = prefix / "bin/aqs-check"
        results = json.loads(self.execute(program, "run", "--json", "-").stdout)["results"]
        self.assertEqual([result["scenario"] for result in results],
                         self.execute(program, "list", "--names").stdout.split())
        self.assertCountEqual(self.passing_tests_of_consumer(f"-DCMAKE_PREFIX_PATH={prefix}"),
                              ["uses_core", "uses_checker", "aqs.scenarios/hasty",
                               "aqs.scenarios/lockers", "aqs.audit.Gate", "faulty_gate"])

    def test_the_deb_has_everything_and_names_what_it_needs(self):
        package = self.package("DEB", "*.deb")
        self.assertIn("libfmt", self.execute("dpkg-deb", "--field", package, "Depends").stdout)
        self.execute("dpkg-deb", "--extract", package, "root")
        usr = self.folder / "root/usr"
        for file in ("share/man/man1/aqs-check.1", "share/bash-completion/completions/aqs-check",
                     "share/doc/aqs/copyright", "share/doc/aqs/docs/guides/ci.md"):
            self.assertGreater((usr / file).stat().st_size, 0)
        self.assertIn("verified", self.execute(usr / "bin/aqs-check", "run", "lock-3").stdout)

        self.environment["PKG_CONFIG_PATH"] = str(next(usr.rglob("pkgconfig")))
        self.execute("sh", "-c", "$CXX -std=c++20 consumer/uses_core.cpp "
                     "$(pkg-config --cflags --libs aqs) && ./a.out")

    def test_the_core_needs_none_of_the_checkers_dependencies(self):
        self.execute("cmake", "--install", BUILD, "--prefix", "prefix")
        options = [f"-DCMAKE_PREFIX_PATH={self.folder}/prefix", *WITHOUT_DEPENDENCIES]
        self.assertEqual(self.passing_tests_of_consumer(*options), ["uses_core"])
        refusal = self.configure_consumer("-DAQS_COMPONENTS=checker", status=1)
        self.assertIn("libfmt-dev", refusal.stderr)

    def test_fetch_content_from_a_git_url(self):
        shutil.copytree(ROOT, self.folder / "origin", ignore=lambda folder, names: [
            name for name in names if folder == str(ROOT) and name.startswith((".git", "build"))])
        self.execute("sh", "-c", "git init -qb main && git add . && git -c user.name=test "
                     "-c user.email=test@example.org commit -qm Test", inside="origin")
        url = (self.folder / "origin").as_uri()
        self.assertEqual(
            self.passing_tests_of_consumer(f"-DAQS_GIT_URL={url}", *WITHOUT_DEPENDENCIES),
            ["uses_core"])


if __name__ == "__main__":
    unittest.main()
