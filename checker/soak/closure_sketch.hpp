#pragma once

// A C++ test that is put together at run time, from statements that were compiled beforehand. Each
// line of its sketch is one of these:
//
//     STATEMENT            if (CONDITION) {        while (CONDITION) {        spawn {
//     options.spurious     options.reclaim

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "aqs/checker.hpp"
#include "checker/soak/sketch.hpp"

namespace aqs::check::oracle {

/// What all the test's threads share, called `s`, and what each has to itself, called `my`.
struct Shared;
struct Own;

enum class Topic : std::uint8_t { variables, nodes, objects, parking, synchronizers };

/// A statement or a condition.
struct Phrase {
  Topic topic;
  int weight;  ///< Low for those that tend to end in a violation.
  std::string_view text;
  bool (*run)(Shared& s, Own& my);
};

std::span<const Phrase> closure_statements();
std::span<const Phrase> closure_conditions();

inline constexpr std::size_t kMaxSpawns = 3;

struct SketchedTest {
  std::function<void()> closure;
  checker::Options options;
};

/// Throws std::invalid_argument for a line that is none of the above.
SketchedTest test_of(const Sketch& sketch, bool report_outcome);

}  // namespace aqs::check::oracle
