// The quick, seeded stand-in for scripts/fuzz: the same checks, on damaged copies of its seeds.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <random>
#include <string>
#include <vector>

#include "checker/frontends/common/files.hpp"
#include "checker/fuzz/readers.hpp"
#include "scenarios/catalogue/catalogue.hpp"

namespace aqs::check::fuzz {
namespace {

using Samples = std::vector<std::string>;

Samples seeds_of(const std::string& reader) {
  Samples seeds;
  for (const auto& file : std::filesystem::directory_iterator(AQS_SEEDS "/" + reader)) {
    seeds.push_back(file_bytes(file.path()).value());
  }
  std::ranges::sort(seeds);
  return seeds;
}

std::string damaged(const Samples& samples, std::mt19937& random) {
  constexpr std::array kSharp{"\"", "\n", "{", "}", "(",    "[",    "<",
                              "\\", "#",  "@", "-", "\x1b", "\xff", "99999999999999999999"};
  const auto below = [&](std::size_t bound) { return random() % bound; };
  std::string text = samples[below(samples.size())];
  for (std::size_t edits = 1 + below(4); edits > 0; --edits) {
    const std::size_t at = below(text.size() + 1);
    const std::string& other = samples[below(samples.size())];
    switch (below(5)) {
      case 0: text.erase(at, below(40)); break;
      case 1: text.insert(at, kSharp[below(kSharp.size())]); break;
      case 2: text.insert(at, other, below(other.size()), below(400)); break;
      case 3: text.replace(at, 1, 1, static_cast<char>(below(256))); break;
      default: text.resize(at);
    }
  }
  return text;
}

void expect_robust(bool (*read)(std::string_view), const Samples& samples) {
  ASSERT_FALSE(samples.empty());
  for (const std::string& sample : samples) ASSERT_TRUE(read(sample)) << sample;
  constexpr int kRounds = 4000;
  std::mt19937 random(1);
  int taken = 0;
  for (int round = 0; round < kRounds; ++round) {
    const std::string text = damaged(samples, random);
    ASSERT_NO_THROW(taken += read(text) ? 1 : 0) << text;
  }
  EXPECT_GT(taken, 0);
  EXPECT_LT(taken, kRounds);
}

TEST(DamagedInput, Dumps) { expect_robust(dump, seeds_of("dump")); }

TEST(DamagedInput, Traces) { expect_robust(trace, seeds_of("trace")); }

TEST(DamagedInput, ClassFiles) { expect_robust(class_file, seeds_of("class_file")); }

TEST(DamagedInput, Jars) { expect_robust(jar, seeds_of("jar")); }

TEST(DamagedInput, Scenarios) {
  Samples samples;
  for (const auto& entry : catalogue()) samples.emplace_back(entry.text);
  expect_robust(scenario, samples);
}

TEST(DamagedInput, AControlCharacterWouldBeNoticed) {
  EXPECT_THROW(require_safe_to_print("\x1b[2J"), std::logic_error);
}

}  // namespace
}  // namespace aqs::check::fuzz
