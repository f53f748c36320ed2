#include "checker/frontends/jvm/inputs/jar.hpp"

#include "checker/frontends/jvm/inputs/tests/workspace.hpp"

namespace aqs::check::jvm {
namespace {

using Jars = Workspace;
using testing::ElementsAre;

TEST_F(Jars, AMultiReleaseJarGoesByTheJdk) {
  const std::string a = class_bytes("p/A");
  std::map<std::string, std::string> files = {
      {"p/A.class", a},
      {"module-info.class", ""},
      {"META-INF/versions/11/p/A.class", a},
      {"META-INF/versions/9/p/A.class", a},
      {"META-INF/versions/21/p/B.class", class_bytes("p/B")}};
  const std::string plain = write_jar("a.jar", files);
  EXPECT_EQ(Jar(plain, "a.jar", 25).find("p/A")->origin, "a.jar!/p/A.class");

  files["META-INF/MANIFEST.MF"] = "multi-release: TRUE\r\n";
  const std::string bytes = write_jar("a.jar", files);
  EXPECT_EQ(Jar(bytes, "a.jar", 8).find("p/A")->origin, "a.jar!/p/A.class");
  EXPECT_EQ(Jar(bytes, "a.jar", 17).find("p/A")->origin, "a.jar!/META-INF/versions/11/p/A.class");
  EXPECT_THAT(Jar(bytes, "a.jar", 17).names(), ElementsAre("p/A"));
  EXPECT_THAT(Jar(bytes, "a.jar", 21).names(), ElementsAre("p/A", "p/B"));
}

TEST_F(Jars, DamageIsRefused) {
  const std::string sound = write_jar("a.jar", {{"pp/A.class", class_bytes("pp/A")}});
  const auto reading = [](const std::string& bytes) {
    return [bytes] { static_cast<void>(Jar(bytes, "a.jar", 17).find("pp/A")); };
  };
  const auto changed = [&](std::size_t at, const std::string& to) {
    return reading(std::string(sound).replace(at, to.size(), to));
  };
  const std::size_t directory = sound.find("PK\1\2");
  const std::size_t method = directory + 10, size = directory + 24, name = directory + 46;

  EXPECT_NO_THROW(reading(sound)());
  EXPECT_THAT(reading(""), Refuses("a.jar: it is not a readable jar: it is empty"));
  EXPECT_THAT(reading(sound.substr(0, sound.size() - 30)), Refuses("not a readable jar"));
  EXPECT_THAT(changed(sound.find("Object"), "o"),
              Refuses("a.jar!/pp/A.class: it cannot be unpacked: CRC"));
  EXPECT_THAT(changed(method, "\x55"), Refuses("cannot be unpacked"));
  EXPECT_THAT(changed(size, "\xff\xff\xff\x7f"), Refuses("too large: 2147483647 bytes"));
  EXPECT_THAT(changed(size, "\1"), Refuses("cannot be unpacked"));
  EXPECT_THAT(changed(name, ".."), Refuses("the class name '../A'"));
  EXPECT_THAT(changed(name, "/"), Refuses("the class name '/p/A'"));
  EXPECT_THAT(reading(write_jar("a.jar", {{"pp/A.class", class_bytes("B")}})),
              Refuses("it holds the class B, not pp/A"));
}

TEST(Manifest, OnlyTheMainSectionCounts) {
  const Manifest manifest = Manifest::parse(
      "Main-Class: p.Lo\r\n ng\r\nClass-Path: a%20b.jar  file:/c/ %\r\n\r\nMain-Class: X\r\n", "");
  EXPECT_EQ(manifest.main_class, "p/Long");
  EXPECT_THAT(manifest.class_path, ElementsAre("a b.jar", "/c/", "%"));
}

TEST(Manifest, IsBounded) {
  EXPECT_THAT([] { Manifest::parse(std::string(2'000'000, 'a'), ""); }, Refuses("too large"));
  std::string text = "Class-Path:";
  for (int entry = 0; entry <= 10000; ++entry) text += " .";
  EXPECT_THAT([&] { Manifest::parse(text, ""); }, Refuses("too many entries"));
}

}  // namespace
}  // namespace aqs::check::jvm
