#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "checker/engines/relacy/binding/locations.hpp"
#include "checker/engines/relacy/binding/log.hpp"
#include "checker/engines/relacy/binding/memory.hpp"
#include "checker/engines/relacy/binding/scheduler.hpp"
#include "checker/engines/relacy/binding/thread_code.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check::relacy {

enum class Ending : std::uint8_t {
  none,
  complete,
  redundant,  ///< Another execution covers it.
  endless,    ///< It was given up for its length.
  refused,
  misspeculated,  ///< See Reductions::speculative.
                  // Violations.
  failed,
  freed_access,
  data_race,
  hang,
  livelock,
};

constexpr bool is_violation(Ending ending) { return ending >= Ending::failed; }

/// Happens-before that does not pass through a cell, by way of a thread's locations or kStaging.
class Ordering {
 public:
  virtual void release(LocationId channel) = 0;
  virtual void acquire(LocationId channel) = 0;

 protected:
  ~Ordering() = default;
};

/// One run of a program after another: what each op means, who can move, and how it ends.
class Execution {
 public:
  static constexpr std::size_t kMaxOps = 100'000;
  static constexpr std::size_t kMaxRepeatedOps = 4'000;

  /// Told, at least once, of each op that is performed and whether it wrote.
  using Witness = std::function<void(const Op&, bool)>;

  Execution(Program& program, Scheduler& scheduler, Reductions reductions, Witness witness);

  // Relacy's threads call these.
  void begin(Ordering& ordering);
  /// Whose turn it is; nobody's once the execution has ended.
  std::optional<ThreadIndex> pick();
  void step(ThreadIndex thread);
  /// Whether the load being performed misses one more store.
  bool reads_past();
  void end() { memory_.clear(); }
  void end_in_data_race() { ending_ = Ending::data_race; }

  [[nodiscard]] std::size_t thread_count() const { return specs_.size(); }
  [[nodiscard]] Ending ending() const { return ending_; }
  [[nodiscard]] bool was_cut_at_cycle() const { return cut_.has_value(); }
  [[nodiscard]] const Log& log() const { return log_; }
  [[nodiscard]] std::optional<std::size_t> cycle_start() const { return cycle_start_; }
  [[nodiscard]] const std::string& refusal() const { return refusal_; }

 private:
  struct Thread {
    LocalState* state = nullptr;  // Null until it starts.
    Wake wake = Wake::undecided;  // How its coming park will end.
    bool entering = false;        // It has yet to catch up with those that started it.
    bool unlucky = false;         // It gets no more old values or spurious wake-ups.
    std::uint32_t nodes_made = 0;
    std::uint32_t unparks = 0;  // Since it last took its permit, or cleared its flag.
    std::uint32_t interrupts = 0;
    std::uint32_t iteration_begin = 0;  // The iteration after which it stalled.
    std::uint32_t iteration_end = 0;
  };

  /// The execution has come back to an earlier state, and ends with the current step.
  struct Cut {
    std::uint32_t steps_before_cycle = 0;
    Ending ending = Ending::redundant;
  };
  struct IdentityAccess {
    LocationId location = kNowhere;
    ThreadIndex thread = 0;
    bool wrote = false;
    bool had_no_switch = false;
    std::uint64_t time = 0;
  };

  // Control, in execution.cpp.
  void start(ThreadIndex thread, bool entering);
  void stage_next();
  void enter(ThreadIndex thread);
  void finish(ThreadIndex thread);
  [[nodiscard]] bool has_wake_to_decide(const Thread& thread) const;
  Wake decide_wake(const Thread& thread);
  [[nodiscard]] bool is_unblocked(const Thread& thread) const;
  void refresh(ThreadIndex thread);

  // Waiting and hanging, in stalls.cpp.
  void look_back(ThreadIndex thread);
  bool judge_cycle(std::uint32_t begin);
  [[nodiscard]] ThreadSet timed_sleepers() const;
  void settle();

  // Ops, in operations.cpp.
  void perform(ThreadIndex thread);
  Word apply(const Op& op, LogEntry& entry);
  Word access_cell(const Op& op, LogEntry& entry);
  [[nodiscard]] Ending lifetime_error(const Op& op, LocationId location);
  Word allocate(const Op& op, LogEntry& entry);
  void deallocate(const Op& op, LogEntry& entry);
  Word park(const Op& op, LogEntry& entry);
  void signal(const Op& op, LogEntry& entry);
  Word take_interrupt(const Op& op, LogEntry& entry);
  void overwrite(LocationId location, Word value, LogEntry& entry, bool waited = false);
  [[nodiscard]] bool has_valid_target(const Op& op) const;
  void refuse(const Op& op, std::string_view cause);

  // Whether what the running thread does next is ordered within a lifetime, in lifetimes.cpp.
  [[nodiscard]] bool follows_birth(const Location& place) const;
  [[nodiscard]] bool follows_every_use(LocationId place) const;

  // Cells that hold a thread's identity, in identities.cpp.
  bool cannot_find_self(const Location& cell, LogEntry& entry);
  void track_identity(Location& cell, const LogEntry& entry, Word written);
  void check_speculation(const LogEntry& entry);
  void end_speculation();

  const std::vector<ThreadSpec>& specs_;
  const Settings settings_;
  const Reductions reductions_;
  Scheduler& scheduler_;
  Witness witness_;
  Ordering* ordering_ = nullptr;
  Locations locations_;
  ThreadCode code_;
  RelacyMemory memory_{locations_};

  std::uint64_t number_ = 0;
  std::array<Thread, kMaxThreads> threads_{};
  ThreadSet started_ = 0;
  ThreadSet finished_ = 0;
  ThreadSet ready_ = 0;
  ThreadSet stalled_ = 0;
  ThreadSet behind_staging_ = 0;  // Those that have yet to acquire kStaging.
  std::optional<ThreadIndex> staged_;
  std::uint32_t stage_begin_ =
      0;  // Where in the log this thread's staging, or free running, began.
  std::uint32_t steps_ = 0;
  std::size_t repeated_ops_ = 0;
  std::optional<Cut> cut_;

  Log log_;
  std::vector<Access> footprint_;
  std::vector<IdentityAccess> identity_accesses_;
  Ending ending_ = Ending::none;
  std::optional<std::size_t> cycle_start_;
  std::string refusal_;
};

}  // namespace aqs::check::relacy
