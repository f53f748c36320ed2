#include "checker/frontends/closure/closure_program.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>

namespace aqs::check {
namespace {

std::size_t slots_for(const checker::Options& options) {
  if (options.max_threads < kMaxThreads) return options.max_threads + 1;
  throw std::invalid_argument(fmt::format("max_threads is at most {}", kMaxThreads - 1));
}

}  // namespace

/// One thread of the test, on that thread's stack.
class ClosureProgram::Running final : public Interposer {
 public:
  Running(ClosureProgram& program, std::size_t slot) : program_(program), slot_(slot) {
    if (slot == 0) program.root_ = this;
    running_thread()->interposer = this;
    resumed();
  }
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  // NOLINTNEXTLINE(bugprone-exception-escape): in a thread, a refusal is an op and does not throw.
  ~Running() {
    pausing();
    running_thread()->interposer = nullptr;
  }

  void pausing() override {
    if (program_.outside_ == nullptr) return;
    if (const char* kind = program_.outside_->undo_changes()) refuse_write_to(kind);
  }
  void resumed() override {
    if (program_.outside_ != nullptr) program_.outside_->remember();
  }

  ThreadIndex take_slot(const checker::detail::Task& task, Site site) {
    const std::size_t slots = program_.threads_.size();
    const GhostScope ghost;
    // The closure counts its own spawns, which spares the engines a shared counter. Those of other
    // threads take slots from the far end.
    const std::size_t slot =
        slot_ == 0 ? ++spawns_ : slots - 1 - program_.nested_spawns_.fetch_add(1);
    if (slot == 0 || slot >= slots || program_.tasks_[slot].exchange(&task) != nullptr) {
      refuse(fmt::format("the test spawns more than {} threads: raise Options::max_threads",
                         slots - 1),
             site.code());
    }
    children_[slot] = &task;
    return static_cast<ThreadIndex>(slot);
  }

  /// The closure's own children find their code in its memory. A cell would do as well, but the
  /// states engine would then try each child on every other child's code.
  [[nodiscard]] const checker::detail::Task* task() const {
    if (const checker::detail::Task* task = program_.root_->children_[slot_]) return task;
    const GhostScope ghost;
    return program_.tasks_[slot_].load();
  }

 private:
  [[noreturn, gnu::noinline]] static void refuse_write_to(const char* kind) {
    refuse(
        fmt::format("the test changes {}, which no engine can put back between runs: make it "
                    "inside the closure, and assert with AQS_ASSERT",
                    kind));
  }

  ClosureProgram& program_;
  std::size_t slot_;
  std::size_t spawns_ = 0;
  std::array<const checker::detail::Task*, kMaxThreads> children_{};
};

ClosureProgram::ClosureProgram(const std::function<void()>& closure,
                               const checker::Options& options, OutsideMemory* outside)
    : closure_(closure),
      settings_{.spurious = options.spurious, .reclaim = options.reclaim},
      outside_(outside),
      threads_{{.name = "main"}},
      tasks_(slots_for(options)) {
  for (std::size_t slot = 1; slot < tasks_.size(); ++slot) {
    threads_.push_back({.name = fmt::format("t{}", slot), .start = Start::spawned, .body = slot});
  }
}

void ClosureProgram::run(std::size_t body) {
  Running running(*this, body);
  if (body == 0) return closure_();
  const checker::detail::Task* task = running.task();
  if (task == nullptr) refuse("a thread starts with nothing to run");
  task->run();
}

ThreadRef ClosureProgram::spawn(const checker::detail::Task& task, Site site) {
  const ThreadContext* thread = running_thread();
  if (thread == nullptr) throw std::logic_error("an aqs::checker::Thread belongs inside check()");
  const Word child = thread_word(static_cast<Running*>(thread->interposer)->take_slot(task, site));
  perform({.kind = OpKind::spawn, .operand = child, .site = site.code()});
  return ThreadRef(child);
}

}  // namespace aqs::check

namespace aqs::checker {

void fail(std::string_view what, Layer::Site site) {
  aqs::check::fail(aqs::check::Failure::assertion, what, site.code());
}

ThreadId detail::spawn(const Task& task, Layer::Site site) {
  return aqs::check::ClosureProgram::spawn(task, site);
}

void detail::join(ThreadId thread, Layer::Site site) {
  aqs::check::perform(
      {.kind = aqs::check::OpKind::join, .operand = thread.word(), .site = site.code()});
}

detail::NotedCall::NotedCall(aqs::check::Note::Event event, std::string_view text,
                             Layer::Site site) {
  aqs::check::note({.event = event, .text = text, .site = site.code()});
}

detail::NotedCall::~NotedCall() { aqs::check::note({.event = aqs::check::Note::Event::returned}); }

}  // namespace aqs::checker
