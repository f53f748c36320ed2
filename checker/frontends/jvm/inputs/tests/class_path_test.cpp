#include <sys/stat.h>

#include "checker/frontends/jvm/inputs/tests/workspace.hpp"

namespace aqs::check::jvm {
namespace {

namespace fs = std::filesystem;
using ClassPaths = Workspace;
using testing::ElementsAre;

bool a_jvm_would_find(const UserClassPath& path, const std::string& name) {
  return std::ranges::any_of(
      path.entries(), [&](const fs::path& entry) { return fs::exists(entry / (name + ".class")); });
}

TEST_F(ClassPaths, InputsComeBeforeTheClassPath) {
  write_jar("app.jar",
            {{"p/A.class", class_bytes("p/A")},
             {"META-INF/MANIFEST.MF", "Main-Class: p.A\nClass-Path: gone.jar app.jar more/\n"}});
  write("out/p/A.class", class_bytes("p/A"));
  write("out/B.class", class_bytes("B"));
  write("more/C.class", class_bytes("C"));
  write_jar("lib/x.jar", {{"B.class", class_bytes("B")}, {"q/D$1.class", class_bytes("q/D$1")}});
  write("lib/notes.txt", "");
  write("E.class", class_bytes("E"));

  const UserClassPath path(jdk_, {"app.jar", "out/"}, "lib/*:");
  EXPECT_THAT(path.input_names(), ElementsAre("p/A", "B"));
  EXPECT_THAT(path.main_candidates(), ElementsAre("p/A"));
  EXPECT_EQ(path.find("p/A")->file.origin, "app.jar!/p/A.class");
  EXPECT_EQ(path.find("B")->file.origin, "out/B.class");
  EXPECT_EQ(path.find("q/D$1")->source, "q/D.java");
  EXPECT_TRUE(path.find("C"));
  EXPECT_TRUE(path.find("E"));
  EXPECT_FALSE(path.find("F"));
  EXPECT_EQ(path.entries().size(), 5U);
}

TEST_F(ClassPaths, AClassFileBringsItsNeighbours) {
  for (const std::string name : {"p/q/A", "p/q/A$1", "p/q/AB", "r/C"})
    write("out/" + name + ".class", class_bytes(name));
  fs::current_path("out/p/q");
  const UserClassPath path(jdk_, {"A.class"}, "");
  EXPECT_THAT(path.input_names(), ElementsAre("p/q/A", "p/q/A$1"));
  EXPECT_THAT(path.main_candidates(), ElementsAre("p/q/A"));
  EXPECT_TRUE(path.find("r/C"));
  EXPECT_TRUE(a_jvm_would_find(path, "r/C"));
}

TEST_F(ClassPaths, AClassFileMayBeMisplacedAndRenamed) {
  write("flat/copy.class", class_bytes("p/A"));
  write("flat/A$1.class", class_bytes("p/A$1"));
  write("flat/A.java", "");
  {
    const UserClassPath path(jdk_, {"flat/copy.class"}, "");
    EXPECT_THAT(path.input_names(), ElementsAre("p/A", "p/A$1"));
    for (const char* name : {"p/A", "p/A$1"}) {
      EXPECT_EQ(path.find(name)->source, "flat/A.java");
      EXPECT_TRUE(a_jvm_would_find(path, name));
    }
  }
  EXPECT_TRUE(fs::exists("flat/A$1.class"));
}

TEST_F(ClassPaths, SourcesAreWhereBuildToolsKeepThem) {
  write("m/target/test-classes/p/A.class", class_bytes("p/A"));
  write("m/src/test/java/p/A.java", "");
  write_jar("g/build/libs/g.jar",
            {{"p/B.class", class_bytes("p/B")}, {"C.class", class_bytes("C")}});
  write("g/src/main/java/p/B.java", "");
  write("src/main/java/C.java", "");
  const UserClassPath path(jdk_, {}, "m/target/test-classes:g/build/libs/g.jar");
  EXPECT_EQ(path.find("p/A")->source, "m/src/test/java/p/A.java");
  EXPECT_EQ(path.find("p/B")->source, "g/src/main/java/p/B.java");
  EXPECT_EQ(path.find("C")->source, "src/main/java/C.java");
  EXPECT_TRUE(path.main_candidates().empty());
}

TEST_F(ClassPaths, WhatIsMissingOrWrongIsRefused) {
  const auto says = Refuses<std::runtime_error>;
  const auto finding = [&](const std::string& input, const std::string& class_path,
                           const std::string& name = "A") {
    return [=, this] { static_cast<void>(UserClassPath(jdk_, {input}, class_path).find(name)); };
  };
  write("A.class", class_bytes("B"));
  ASSERT_EQ(mkfifo("pipe.jar", 0600), 0);
  EXPECT_THAT(finding("X.java", ""), says("cannot read the input X.java: No such file"));
  EXPECT_THAT(finding(".", "x.jar"), says("cannot read the class path entry x.jar"));
  EXPECT_THAT(finding(".", "x/*"), says("cannot read the class path entry x/"));
  EXPECT_THAT(finding("pipe.jar", ""), says("pipe.jar: it is not a regular file"));
  EXPECT_THAT(finding(".", ""), Refuses("A.class: it holds the class B, not A"));
  EXPECT_THAT(finding(".", "", "../A"), Refuses("has '..'"));
  EXPECT_THAT(finding(".", "", "/A"), Refuses("starts with '/'"));
  fs::resize_file("A.class", std::uintmax_t{1} << 32);
  EXPECT_THAT(finding("A.class", ""), Refuses("too large"));
}

TEST_F(ClassPaths, AJavaInputIsKnownByItsName) {
  for (const char* path : {"A.java", "A.class", "a.jar", "."}) EXPECT_TRUE(is_java_input(path));
  for (const char* path : {"a.aqs", "jar", ""}) EXPECT_FALSE(is_java_input(path));
}

}  // namespace
}  // namespace aqs::check::jvm
