#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "checker/explain/counterexample.hpp"
#include "models/layer/checking_layer.hpp"

namespace aqs::check {

struct Item {
  CheckingLayer::Atomic<int, "value"> value;
};

struct Shared {
  CheckingLayer::Atomic<int, "x"> x;
  CheckingLayer::Atomic<int, "flag"> flag;
  CheckingLayer::Plain<int, "data"> data;
};

/// Gives the final state of an execution.
inline void report(int value) { perform({.kind = OpKind::outcome, .text = std::to_string(value)}); }

/// A program of threads "a", "b" and so on, for schedules that are written by hand.
class Script final : public Program {
 public:
  using Body = std::function<void(Shared&)>;

  explicit Script(std::vector<Body> bodies, std::vector<Start> starts = {})
      : bodies_(std::move(bodies)) {
    starts.resize(bodies_.size(), Start::free);
    for (std::size_t body = 0; body < bodies_.size(); ++body) {
      threads_.push_back({std::string(1, static_cast<char>('a' + body)), starts[body], body});
    }
  }

  [[nodiscard]] const std::vector<ThreadSpec>& threads() const override { return threads_; }
  [[nodiscard]] Settings settings() const override { return {}; }
  [[nodiscard]] std::vector<NamedObject> objects() const override { return {}; }
  void reset() override { shared_.emplace(); }
  void run(std::size_t body) override { bodies_[body](*shared_); }

  /// In `moves`, a letter moves that thread, a digit gives the last move a choice, and '|' starts
  /// the cycle.
  Counterexample play(std::string_view moves, const ExplainOptions& options = {}) {
    Schedule schedule;
    for (const char symbol : moves) {
      if (symbol == '|') {
        schedule.cycle_start = schedule.moves.size();
      } else if (symbol <= '9') {
        schedule.moves.back().choice = static_cast<std::uint8_t>(symbol - '0');
      } else {
        schedule.moves.push_back({static_cast<ThreadIndex>(symbol - 'a')});
      }
    }
    return explain(*this, replay(*this, {schedule}), options);
  }

 private:
  std::vector<Body> bodies_;
  std::vector<ThreadSpec> threads_;
  std::optional<Shared> shared_;
};

}  // namespace aqs::check
