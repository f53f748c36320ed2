#include <fmt/format.h>

#include <array>
#include <string>
#include <string_view>
#include <utility>

#include "checker/soak/dice.hpp"
#include "checker/soak/generator.hpp"

namespace aqs::check::oracle {
namespace {

/// Accesses drawn at random seldom form the cycles that tell memory models apart. So each thread
/// mostly begins on the variable on which the one before it ended, and the last ends where the
/// first began.
class LitmusWriter {
 public:
  explicit LitmusWriter(std::uint64_t seed) : dice_(seed) {}

  Sketch write() {
    Sketch sketch = {{"atomic x"}, {"atomic y"}, {"atomic z"}, {"int data"}};
    for (int thread = 0; thread < threads_; ++thread) {
      const int accesses =
          threads_ == 2 ? 2 + dice_.below(3) : 1 + dice_.below(threads_ == 3 ? 3 : 2);
      // Twins give the symmetry reduction something to do.
      const bool twins = threads_ == 2 && accesses == 2 && signal_percent_ == 0 && thread == 0;
      Sketch lines = body(thread, accesses);
      lines.push_back(
          {twins ? "log0.fetch_add(log, relaxed)" : fmt::format("log{} = log", thread)});
      sketch.push_back({fmt::format("{} log{}", twins ? "atomic" : "int", thread)});
      sketch.push_back(block(fmt::format("thread t{}{}", thread, twins ? "[2]" : ""), lines));
    }
    return sketch;
  }

 private:
  Sketch body(int thread, int accesses) {
    Sketch lines = {{"let r = 0; let log = 0"}};
    for (int left = accesses; left-- > 0;) {
      const bool closes_cycle = left == 0 && thread + 1 == threads_;
      if (left + 1 != accesses && dice_.chance(75)) {
        variable_ = closes_cycle ? 0 : (variable_ + 1) % variables_;
      }
      Line line = access();
      if (dice_.chance(8)) line = block(fmt::format("if r == {}", dice_.below(2)), {line});
      lines.push_back(line);
      if (is_blunt_ && line.text.find(".store(") != std::string::npos && dice_.chance(50)) {
        lines.push_back({fmt::format("{}.store({}, {})", "xyz"[variable_], 1 + dice_.below(2),
                                     dice_.chance(60) ? "release" : "relaxed")});
      }
      if (left > 0 && dice_.chance(fence_percent_)) lines.push_back({fence()});
      if (dice_.chance(data_percent_)) lines.push_back(data());
      if (dice_.chance(signal_percent_)) lines.push_back({signal(thread)});
    }
    return lines;
  }

  Line access() {
    const char name = "xyz"[variable_];
    const int value = dice_.chance(fresh_percent_) ? ++values_[variable_] : dice_.below(2);
    const int kind = dice_.below(100);
    if (kind < 40) {
      return {fmt::format("{}.store({}, {})", name, value, order({"relaxed", "release"}))};
    }
    if (kind < 80) return {logged(fmt::format("{}.load({})", name, order({"relaxed", "acquire"})))};
    const std::string call = kind < 86 ? fmt::format("exchange({}", value)
                             : kind < 91
                                 ? "fetch_add(1"
                                 : fmt::format("compare_and_set({}, {}", dice_.below(2), value);
    return {logged(fmt::format("{}.{}, {})", name, call,
                               order({"relaxed", "acquire", "release", "acq_rel"})))};
  }

  std::string logged(const std::string& read) {
    return "r = " + read + (is_blunt_ ? " != 0" : "") +
           (dice_.chance(logged_percent_) ? "; repeat 3 { log = log + log }; log = log + r" : "");
  }

  std::string_view order(std::initializer_list<std::string_view> weak) {
    return dice_.chance(seq_cst_percent_) ? "seq_cst" : dice_.any_of(weak);
  }

  std::string fence() {
    constexpr std::array kOrders = {"acquire", "release", "acq_rel",
                                    "seq_cst", "seq_cst", "seq_cst"};
    return fmt::format("fence({})", dice_.any_of(kOrders));
  }

  /// One thread writes it freely. The others mostly wait for a sign.
  Line data() {
    if (!std::exchange(data_is_written_, true)) return {"data = 1"};
    const Line use = {dice_.chance(70) ? "log = log + data" : "data = 2"};
    return block(fmt::format("if r == {}", 1 + dice_.below(2)), {use});
  }

  std::string signal(int thread) {
    const int other = (thread + 1 + dice_.below(threads_ - 1)) % threads_;
    const int kind = dice_.below(100);
    if (kind < 30) return fmt::format("interrupt t{}", other);
    if (kind < 65) return logged("interrupted()");
    if (kind < 85) return fmt::format("unpark t{}", other);
    return kind < 92 || other > thread ? "park()" : fmt::format("join t{}", other);
  }

  Dice dice_;
  int threads_ = dice_.any_of(std::array{2, 2, 3, 3, 3, 4});
  int variables_ = threads_ == 2 || dice_.chance(60) ? 2 : 3;
  int seq_cst_percent_ = dice_.any_of(std::array{0, 30, 60, 75, 85, 100});
  int fence_percent_ = dice_.any_of(std::array{0, 0, 30, 80});
  int data_percent_ = dice_.any_of(std::array{0, 0, 0, 35});
  int signal_percent_ = dice_.any_of(std::array{0, 0, 0, 0, 30});
  // Stores are repeated weakly, and readers cannot tell the values apart, as around a held lock.
  bool is_blunt_ = seq_cst_percent_ == 100 || dice_.chance(10);
  int logged_percent_ = dice_.any_of(std::array{95, 95, 95, 60});
  int fresh_percent_ = dice_.any_of(std::array{90, 90, 90, 30});
  int variable_ = 0;
  std::array<int, 3> values_{};
  bool data_is_written_ = false;
};

}  // namespace

Sketch random_litmus_test(std::uint64_t seed) { return LitmusWriter(seed).write(); }

}  // namespace aqs::check::oracle
