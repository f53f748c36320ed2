#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <random>
#include <string>

#include "reports/text/suggest.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;

template <class Unit>
std::string encoded(const std::basic_string<Unit>& text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t at = 0; at < sizeof(Unit); ++at) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - at : at)));
    }
  }
  return bytes;
}

TEST(DecodeText, GivesTheSameTextFromEveryEncoding) {
  const std::string text = "lock é线😀\nthread t\n";
  EXPECT_EQ(decode_text(text, "f"), text);
  EXPECT_EQ(decode_text("\xEF\xBB\xBF" + text, "f"), text);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decode_text(encoded(u"\uFEFFlock é线😀\r\nthread t\r\n"s, big_endian), "f"), text);
    EXPECT_EQ(decode_text(encoded(u"lock é线😀\r\nthread t\r\n"s, big_endian), "f"), text);
    EXPECT_EQ(decode_text(encoded(U"\uFEFFlock é线😀\nthread t\n"s, big_endian), "f"), text);
  }
}

TEST(DecodeText, KeepsTheLinesOfEveryLineEnd) {
  EXPECT_EQ(decode_text("a\r\n\r\nb\rc\n\nd", "f"), "a\n\nb\nc\n\nd");
}

TEST(DecodeText, MarksBytesThatAreNoCharacter) {
  EXPECT_EQ(decode_text("caf\xE9 \xC0\x80 \xED\xA0\x80 \xE7\xBA", "f"),
            "caf\uFFFD \uFFFD\uFFFD \uFFFD\uFFFD\uFFFD \uFFFD\uFFFD");
  EXPECT_EQ(decode_text("\xFF\xFE\x01\xD8x\0y"s, "f"), "\uFFFDx\uFFFD");
}

TEST(DecodeText, RefusesBinaryData) {
  EXPECT_THAT(
      [] {
        decode_text(
            "\x7F"
            "ELF\2\1\1\0\0\0\0\0\0\0\0\0"s,
            "a.out");
      },
      ThrowsMessage<InputError>(HasSubstr("a.out: is binary")));
}

TEST(DecodeText, ChangesNothingTheSecondTime) {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string bytes(random() % 24, ' ');
    for (char& byte : bytes) byte = static_cast<char>(1 + random() % 255);
    const std::string text = decode_text(bytes, "f");
    ASSERT_EQ(decode_text(text, "f"), text);
  }
}

TEST(ReadInput, ReadsAFileUpToItsLimit) {
  const std::string path = testing::TempDir() + "aqs_read_input_" + std::to_string(getpid());
  std::ofstream(path) << "four\r\n";
  EXPECT_EQ(read_input(path, 6), "four\n");
  EXPECT_THAT([&] { read_input(path, 5); },
              ThrowsMessage<InputError>(HasSubstr("the limit is 5 bytes")));
  std::filesystem::remove(path);
  EXPECT_THAT([&] { read_input(path); }, ThrowsMessage<InputError>(HasSubstr("No such file")));
}

TEST(ReadInput, RefusesAFolderAndAnEndlessStream) {
  EXPECT_THAT([] { read_input(testing::TempDir()); },
              ThrowsMessage<InputError>(HasSubstr("Is a directory")));
  EXPECT_THAT([] { read_input("/dev/zero", 1U << 20U); },
              ThrowsMessage<InputError>(HasSubstr("the limit is 1 MiB")));
}

TEST(InputError, PointsAtTheCharacter) {
  const InputError error(place_in("a.aqs", "one\n\té x\n", 8), "bad");
  EXPECT_STREQ(error.what(), "a.aqs:2:4: bad\n    2 |  é x\n      |    ^");
}

TEST(InputError, PutsFurtherLinesAfterTheExcerpt) {
  const InputError error(place_in("f", "x", 0), "bad\nbecause\n");
  EXPECT_STREQ(error.what(), "f:1:1: bad\n    1 | x\n      | ^\n  because");
}

TEST(InputError, ShowsOnlyAWindowOfALongLine) {
  const std::string line = std::string(5000, 'a') + "X" + std::string(5000, 'b');
  const std::string message = InputError(place_in("f", line, 5000), "bad").what();
  ASSERT_LT(message.size(), 400U);
  EXPECT_EQ(message.find('X') - message.find('\n'), message.find('^') - message.rfind('\n'));
}

TEST(InputError, HoldsNoTerminalCommands) {
  const InputError error(place_in("a\x1B[2J", "\x1B]0;x\x07 \u009B", 0), "bad \x1B");
  EXPECT_THAT(error.what(), testing::Not(testing::ContainsRegex("[\x1B\x07]")));
  EXPECT_THAT(error.what(), HasSubstr("\\x1b]0;x\\x07 \\u009b"));
}

TEST(DidYouMean, SuggestsOnlyWhatIsClose) {
  constexpr std::array<std::string_view, 4> kWords = {"lock", "unlock", "try_lock", "m"};
  EXPECT_EQ(did_you_mean("lcok", kWords), "; did you mean 'lock'?");
  EXPECT_EQ(did_you_mean("tryLock", kWords), "; did you mean 'try_lock'?");
  EXPECT_EQ(did_you_mean("M", kWords), "; did you mean 'm'?");
  EXPECT_EQ(did_you_mean("q", kWords), "");
  EXPECT_EQ(did_you_mean("frobnicate", kWords), "");
}

}  // namespace
}  // namespace aqs::check
