#include <gmock/gmock.h>

#include <stdexcept>
#include <vector>

#include "checker/engines/states/mpi/ranks.hpp"

namespace aqs::check {
namespace {

const std::vector<std::string> kWhole = {"run"};
const std::vector<std::string> kShard = {"run", "--shard=1/2"};

TEST(WithoutMpi, RefusesToRepeatOneSearchOnEveryRank) {
  EXPECT_THAT([] { Ranks({Launch::Kind::mpi, true, "PMIX_RANK=1"}, kWhole); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("PMIX_RANK=1")));
}

TEST(WithoutMpi, LetsTasksWorkAloneWithAWarning) {
  EXPECT_NE(Ranks({Launch::Kind::mpi, true}, kShard).why_alone(), "");
  EXPECT_NE(Ranks({Launch::Kind::tasks, true}, kWhole).why_alone(), "");
  EXPECT_EQ(Ranks({}, kWhole).why_alone(), "");
}

}  // namespace
}  // namespace aqs::check
