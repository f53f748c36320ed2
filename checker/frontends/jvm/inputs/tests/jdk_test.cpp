#include <set>

#include "checker/frontends/jvm/classfile/code.hpp"
#include "checker/frontends/jvm/inputs/jar.hpp"
#include "checker/frontends/jvm/inputs/runtime_image.hpp"
#include "checker/frontends/jvm/inputs/tests/workspace.hpp"

namespace aqs::check::jvm {
namespace {

namespace fs = std::filesystem;
using Jdks = Workspace;

auto opening_jdk(const std::string& home) {
  return [home] { const Jdk jdk(home); };
}

std::vector<std::string> base_classes(const Jdk& jdk) {
  return jdk.feature_version() == 8
             ? Jar(jdk.home() / "jre/lib/rt.jar", 8).names()
             : RuntimeImage(jdk.home() / "lib/modules").names_in("java.base");
}

TEST_F(Jdks, EveryMethodOfJavaBaseIsDecoded) {
  std::set<fs::path> homes = {jdk_.home()};
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator("/usr/lib/jvm", absent)) {
    if (fs::exists(entry.path() / "bin/javac")) homes.insert(fs::canonical(entry));
  }
  for (const fs::path& home : homes) {
    const Jdk jdk(home);
    std::size_t methods = 0;
    for (const std::string& name : base_classes(jdk)) {
      const ClassFile file = jdk.classes().find(name).value();
      for (const MethodInfo& method : file.methods) {
        if (method.code && !decode(file, method).instructions.empty()) ++methods;
      }
    }
    EXPECT_GT(methods, 30000U) << home;
  }
}

TEST_F(Jdks, AClassIsFoundInWhicheverModuleHasIt) {
  const ClassSource& classes = jdk_.classes();
  if (jdk_.feature_version() > 8) {
    EXPECT_EQ(classes.find("java/lang/Object")->origin, "java.base/java/lang/Object.class");
  }
  EXPECT_TRUE(classes.find("java/util/logging/Logger"));
  for (const char* name : {"java/lang/Nothing", "Nothing", "no/Thing", "[I", ""})
    EXPECT_FALSE(classes.find(name)) << name;
  EXPECT_TRUE(classes.names().empty());
}

TEST_F(Jdks, Jdk8HasAJarAndMayBeNamedByItsJre) {
  ClassBuilder object("java/lang/Object");
  object.super = 0;
  write_jar("8/jre/lib/rt.jar", {{"java/lang/Object.class", object.bytes()}});
  write("8/bin/javac", "");
  write("8/release", "JAVA_VERSION_DATE=\"2024\"\nJAVA_VERSION=\"1.8.0_402\"\n");
  set_variable("JAVA_HOME", "8/jre");
  const Jdk jdk("");
  EXPECT_EQ(jdk.home(), fs::canonical("8"));
  EXPECT_EQ(jdk.feature_version(), 8);

  object.major = 70;
  write_jar("8/jre/lib/rt.jar", {{"java/lang/Object.class", object.bytes()}});
  EXPECT_THAT(opening_jdk("8"), Refuses("(Java 26) is too new"));
  write_jar("8/jre/lib/rt.jar", {{"A.class", ""}});
  EXPECT_THAT(opening_jdk("8"), Refuses<std::runtime_error>("no java.lang.Object"));
}

TEST_F(Jdks, ARefusalSaysWhatWasTried) {
  const auto says = Refuses<std::runtime_error>;
  set_variable("JAVA_HOME", "gone");
  EXPECT_THAT(opening_jdk(""), says("in gone, which JAVA_HOME names: No such file"));
  set_variable("JAVA_HOME", "");
  set_variable("PATH", "j/bin");
  EXPECT_THAT(opening_jdk(""), says("no java on the PATH"));
  write("j/bin/java", "");
  fs::permissions("j/bin/java", fs::perms::owner_all);
  EXPECT_THAT(opening_jdk(""), says("j/bin/java on the PATH: it has neither lib/modules nor"));
  write("j/lib/modules", "");
  EXPECT_THAT(opening_jdk("j"), says("no release file"));
  write("j/release", "JAVA_VERSION=\"1.7.0\"");
  EXPECT_THAT(opening_jdk("j"), says("Java 7 is too old"));
}

TEST_F(Jdks, ADamagedOrCompressedImageIsRefused) {
  using namespace std::string_literals;
  // Its one resource is the list of the modules that have the package p.
  const auto reading = [](std::size_t at, std::uint32_t word, const std::string& attributes = "") {
    const std::string strings = "\0packages\0p\0"s;
    const std::string location = "\x08\x01\x18\x0a" + attributes + '\0';
    std::vector<std::uint32_t> words = {0xCAFEDADA,
                                        0x10000,
                                        0,
                                        1,
                                        1,
                                        static_cast<std::uint32_t>(location.size()),
                                        static_cast<std::uint32_t>(strings.size()),
                                        ~0U,
                                        0};
    words[at] = word;
    write("modules", std::string(reinterpret_cast<const char*>(words.data()), words.size() * 4) +
                         location + strings);
    return [] { static_cast<void>(RuntimeImage("modules").find("p/A")); };
  };
  EXPECT_NO_THROW(reading(2, 0)());
  EXPECT_THAT(reading(0, 0), Refuses("not a run-time image"));
  EXPECT_THAT(reading(1, 0x20000), Refuses("unknown version 2"));
  EXPECT_THAT(reading(4, 0), Refuses("is empty"));
  EXPECT_THAT(reading(4, ~0U), Refuses("is truncated"));
  EXPECT_THAT(reading(8, 99), Refuses("is damaged"));
  EXPECT_THAT(reading(2, 0, "\x38\x08"), Refuses("is damaged"));
  EXPECT_THAT(reading(2, 0, "\x30\x08"), Refuses("is compressed"));
}

}  // namespace
}  // namespace aqs::check::jvm
