#include "checker/engines/relacy/binding/simulation.hpp"

#include <array>
#include <limits>
#include <optional>
#include <sstream>

#include "checker/engines/relacy/binding/library.hpp"

namespace aqs::check::relacy {
namespace {

/// What Relacy's test and scheduler share. It constructs both itself, with no arguments of ours.
struct Session {
  Execution& execution;
  const std::function<bool()>& go_on;
  std::optional<ThreadIndex> turn{};
  ThreadSet inside = 0;  ///< Relacy's threads that must still return before the iteration can end.
};

Session* session = nullptr;

rl::test_result_e result_of(Ending violation) {
  switch (violation) {
    case Ending::freed_access: return rl::test_result_access_to_freed_memory;
    case Ending::data_race: return rl::test_result_data_race;
    case Ending::hang: return rl::test_result_deadlock;
    case Ending::livelock: return rl::test_result_livelock;
    default: return rl::test_result_user_assert_failed;
  }
}

/// Performs the steps of one thread when it is their turn. Relacy would offer a switch at each
/// atomic access; it gets to make one only between steps.
void serve(ThreadIndex thread) {
  rl::context& context = rl::ctx();
  Execution& execution = session->execution;
  session->inside |= only(thread);
  while (session->turn) {
    context.disable_preemption();
    while (session->turn == thread) {
      execution.step(thread);
      session->turn = execution.pick();
    }
    context.enable_preemption();
    if (session->turn) context.sched();
  }
  if (is_violation(execution.ending())) {
    context.fail_test("", result_of(execution.ending()), {"the checked program"});
  }
  session->inside &= ~only(thread);
}

template <rl::thread_id_t kThreads>
class Test final : public rl::test_suite<Test<kThreads>, kThreads>, private Ordering {
 public:
  void before() {
    session->execution.begin(*this);
    session->turn = session->execution.pick();
  }
  void thread(unsigned index) { serve(static_cast<ThreadIndex>(index)); }
  void after() { session->execution.end(); }

 private:
  void release(LocationId channel) override { channels_[channel].release(rl::ctx().threadx_); }
  void acquire(LocationId channel) override { channels_[channel].acquire(rl::ctx().threadx_); }

  std::array<rl::sync_var<kThreads>, permit_of(kThreads)> channels_;
};

/// A scheduler as `rl::run_test` wants one. The decisions are those of the Execution's Scheduler.
class SchedulerBridge {
 public:
  struct shared_context_t {};

  SchedulerBridge(rl::test_params&, shared_context_t&, rl::thread_id_t /*dynamic_threads*/) {}

  static rl::thread_id_t iteration_begin(rl::iteration_t) { return 0; }
  static bool iteration_end() { return !session->go_on(); }
  static rl::thread_id_t schedule(rl::unpark_reason&, unsigned /*yield*/) {
    return session->turn.value_or(first_of(session->inside));
  }
  static unsigned rand(unsigned /*limit*/, rl::sched_type type) {
    if (type == rl::sched_type_atomic_load) return session->execution.reads_past() ? 1 : 0;
    return 1;  // The only other question is whether a freed block may be reused.
  }
  static rl::thread_finish_result thread_finished() {
    return session->inside == 0 ? rl::thread_finish_result_last : rl::thread_finish_result_normal;
  }

  // Relacy names these too, but the Execution blocks and starts threads, and searches keep state.
  static bool park_current_thread(bool /*timed*/, bool /*spurious*/) { std::abort(); }
  static void unpark_thread(rl::thread_id_t, bool /*switch_to_it*/) { std::abort(); }
  static rl::thread_id_t create_thread() { std::abort(); }
  static rl::iteration_t iteration_count() { return 1; }
  static void get_state(std::ostream&) {}
  static void set_state(std::istream&) {}
};

void run(Execution& execution, const std::function<bool()>& go_on, std::ostream* history) {
  Session current{execution, go_on};
  session = &current;
  std::ostream nowhere(nullptr);
  rl::test_params params;
  params.output_stream = history != nullptr ? history : &nowhere;
  params.progress_stream = &nowhere;
  params.collect_history = history != nullptr;
  params.execution_depth_limit = std::numeric_limits<unsigned>::max();
  // This only makes a load consider all three stores that Relacy keeps, not just the last two.
  params.search_type = rl::random_scheduler_type;

  // Each op costs time in proportion to the thread count, which is a template argument.
  const std::size_t threads = execution.thread_count();
  const auto run_test = threads <= 4   ? rl::run_test<Test<4>, SchedulerBridge>
                        : threads <= 6 ? rl::run_test<Test<6>, SchedulerBridge>
                                       : rl::run_test<Test<kMaxThreads>, SchedulerBridge>;
  const rl::test_result_e result = run_test(params, nowhere, false);
  session = nullptr;
  if (result == rl::test_result_data_race) execution.end_in_data_race();
  if (result != rl::test_result_success && !is_violation(execution.ending())) {
    throw std::logic_error(std::string("Relacy stopped with ") + rl::test_result_str(result));
  }
}

}  // namespace

void simulate(Execution& execution, const std::function<bool()>& go_on) {
  run(execution, go_on, nullptr);
}

std::string simulate_with_history(Execution& execution) {
  std::ostringstream history;
  run(execution, [] { return false; }, &history);
  return history.str();
}

}  // namespace aqs::check::relacy
