#pragma once

// Programs written on the checking layer, which can name memory orders.

#include <array>
#include <set>
#include <string>
#include <vector>

#include "checker/driver/check.hpp"
#include "checker/engines/relacy/relacy_engine.hpp"
#include "checker/testing/script.hpp"

namespace aqs::check::programs {

using Layer = CheckingLayer;
using Order = std::memory_order;
using Outcomes = std::set<std::string>;

// No engine writes to a cell's own bytes, so all tests can share these.
inline Layer::Atomic<int, "x"> x;
inline Layer::Atomic<int, "y"> y;
inline Layer::Atomic<ThreadRef, "owner"> owner;
inline std::array<Layer::Plain<int, "seen">, 9> seen;

inline SearchOptions options_for(RelacySearch search = RelacySearch::dpor) {
  return {.engine = Engine::relacy, .jobs = 1, .search = search};
}

/// Adds a last thread, whose outcome is the first `digits` of `seen` and, if asked, x and y.
inline SearchResult explore(std::vector<Script::Body> bodies, std::size_t digits,
                            const SearchOptions& options = options_for(),
                            bool with_memory = false) {
  std::vector<Start> starts(bodies.size(), Start::free);
  starts.push_back(Start::last);
  bodies.emplace_back([=](Shared&) {
    std::string text;
    for (std::size_t at = 0; at < digits; ++at) text += std::to_string(seen[at].load());
    if (with_memory) text += std::to_string(x.load()) + std::to_string(y.load());
    perform({.kind = OpKind::outcome, .text = text});
  });
  Script program(std::move(bodies), starts);
  return search_relacy(program, options);
}

inline Result checked(std::vector<Script::Body> bodies, std::vector<Start> starts = {},
                      const SearchOptions& options = options_for()) {
  Script program(std::move(bodies), std::move(starts));
  return check(program, options, {}).result;
}

inline Outcomes all_bits_except(std::size_t digits, const Outcomes& absent) {
  Outcomes outcomes;
  for (unsigned bits = 0; bits < 1U << digits; ++bits) {
    std::string text;
    for (std::size_t at = 0; at < digits; ++at) text += (bits >> at & 1U) != 0 ? '1' : '0';
    if (!absent.contains(text)) outcomes.insert(text);
  }
  return outcomes;
}

void relaxed_put(auto& cell, int value) { cell.store(value, Order::relaxed); }
void relaxed_get(std::size_t into, auto& cell) { seen[into].store(cell.load(Order::relaxed)); }

}  // namespace aqs::check::programs
