#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "checker/engines/common/schedule.hpp"
#include "checker/frontends/jvm/machine/observer.hpp"
#include "models/runtime/program.hpp"
#include "reports/results/result.hpp"

namespace aqs::check::jvm {

/// A schedule in terms that a debugger can enforce: which thread runs next, and up to which
/// breakpoint. java/Plan.java reads it, and describes its records.
class Plan final : public Observer {
 public:
  using Record = std::vector<std::string>;

  /// Replays `schedule` on `program`, whose Java this must have observed from the start. Throws
  /// Refused if a JVM could not be made to follow it.
  void follow(Program& program, const Schedule& schedule, Kind kind);
  void add(Record record) { records_.push_back(std::move(record)); }
  [[nodiscard]] std::string text() const;

  void executes(ThreadIndex thread, std::span<const Frame> stack) override;
  void requests(ThreadIndex thread, std::span<const Frame> stack, const Op& op) override;
  void made(const Call& call, Datum result) override;
  void begins(ThreadIndex thread, const Call& call) override;
  void ends(ThreadIndex thread, const std::string& outcome) override;

 private:
  /// The `visit`-th time that a thread is about to run an instruction, with this stack.
  struct Point {
    std::string stack;
    std::size_t visit = 0;

    bool operator==(const Point&) const = default;
  };
  struct Step {
    ThreadIndex thread = 0;
    Point point;
    Op op;
    bool is_made = false;
    bool initialises = false;  ///< A JVM shows a thread that waits for an initialiser as running.
    std::uint8_t choice = 0;
    std::optional<ThreadIndex> interrupts{};  ///< Of a scenario's own `interrupt`.
  };
  struct Thread {
    std::map<std::string, std::size_t> visits;
    std::optional<Step> next;
    std::optional<std::size_t> call;  ///< Its record.
    bool is_unseen = false;           ///< In a call that only a check makes.
  };

  std::string stack_text(std::span<const Frame> stack);
  std::string object_named(Datum object);
  Record record_of(Record start, const Call& call);
  void drop_repeats();
  void add_turns();

  std::array<Thread, kMaxThreads> threads_;
  std::set<const Method*> methods_;
  std::map<const InitialObject*, Call> makers_;
  std::map<const InitialObject*, std::string> objects_;
  std::vector<Step> steps_;
  std::vector<Record> records_;
};

}  // namespace aqs::check::jvm
