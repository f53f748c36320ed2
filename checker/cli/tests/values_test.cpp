#include <gmock/gmock.h>

#include "checker/cli/command_line.hpp"
#include "checker/cli/commands.hpp"
#include "checker/cli/option_values.hpp"

namespace aqs::check {
namespace {

TEST(OptionValues, DurationsHaveUnits) {
  EXPECT_EQ(parse_duration("90s").count(), 90);
  EXPECT_EQ(parse_duration("2").count(), 2);
  EXPECT_EQ(parse_duration("1.5m").count(), 90);
  EXPECT_EQ(parse_duration("500ms").count(), 0.5);
  EXPECT_EQ(parse_duration("2H").count(), 7200);
  for (const char* wrong : {"", "s", "0s", "-1s", "nan", "inf", "1,5s", "1m30s", "3 weeks"}) {
    EXPECT_THROW(parse_duration(wrong), UsageError) << wrong;
  }
}

TEST(OptionValues, SizesAreInPowersOf1024) {
  for (const char* size : {"4G", "4g", "4GB", "4GiB", "4Gi", "4096M", "4294967296"}) {
    EXPECT_EQ(parse_size(size), std::uint64_t{4} << 30) << size;
  }
  EXPECT_EQ(parse_size("1.5K"), 1536);
  for (const char* wrong : {"", "G", "0", "0.1", "-4G", "4X", "99999999999T"}) {
    EXPECT_THROW(parse_size(wrong), UsageError) << wrong;
  }
}

TEST(OptionValues, CountsNeitherWrapNorRound) {
  EXPECT_EQ(parse_count("8", 1, 8), 8);
  for (const char* wrong : {"0", "9", "-1", "1.5", "2x", "18446744073709551617"}) {
    EXPECT_THROW(parse_count(wrong, 1, 8), UsageError) << wrong;
  }
}

TEST(OptionValues, ShardsCountFromOne) {
  EXPECT_TRUE(parse_shard("2/3").holds(4));
  EXPECT_FALSE(parse_shard("2/3").holds(3));
  for (const char* wrong : {"0/2", "3/2", "1/0", "1", "1/", "/2", "1/2/3"}) {
    EXPECT_THROW(parse_shard(wrong), UsageError) << wrong;
  }
}

TEST(CommandLine, QuotesOnlyWhatAShellWouldRead) {
  EXPECT_EQ(CommandLine("run").operand("a/b-1.aqs").text(), "aqs-check run a/b-1.aqs");
  EXPECT_EQ(CommandLine("run").operand("it's $HOME").text(), R"(aqs-check run 'it'\''s $HOME')");
  EXPECT_EQ(CommandLine("run").operand("a\nb").text(), R"(aqs-check run $'a\012b')");
  EXPECT_EQ(CommandLine("run").operand("-x.aqs").text(), "aqs-check run ./-x.aqs");
}

TEST(CommandLine, KeepsWhatDecidesTheSchedule) {
  EXPECT_EQ(CommandLine("run").search({.jobs = 7}).text(), "aqs-check run");
  const SearchOptions random{.engine = Engine::relacy, .search = RelacySearch::random, .seed = 9};
  EXPECT_EQ(CommandLine("run").search(random).text(),
            "aqs-check run --engine relacy --search random --runs 100000 --seed 9");
}

}  // namespace
}  // namespace aqs::check
