#include "models/runtime/runtime.hpp"

#include <cstdlib>
#include <cstring>
#include <exception>
#include <string>
#include <utility>

#include "models/runtime/thread_heap.hpp"

namespace aqs::check {
namespace {

Runtime* current_runtime = nullptr;
ThreadContext* current_context = nullptr;

/// Leaves the thread for the runtime. The thread's variables wait on its own stack, so they come
/// back right whichever thread ran in between.
class InRuntime {
 public:
  InRuntime() : context_(current_context) {
    if (context_->interposer != nullptr) context_->interposer->pausing();
    current_context = nullptr;
    heap_ = ThreadHeap::activate(nullptr);
  }
  InRuntime(const InRuntime&) = delete;
  InRuntime& operator=(const InRuntime&) = delete;
  ~InRuntime() {
    current_context = context_;
    ThreadHeap::activate(heap_);
    if (context_->interposer != nullptr) context_->interposer->resumed();
  }

 private:
  ThreadContext* context_;
  ThreadHeap* heap_ = nullptr;
};

Word value_left(const Op& op, Word found) {
  if (is_arithmetic(op.kind)) return apply_arithmetic(op.kind, found, op.operand, op.type->bytes);
  switch (op.kind) {
    case OpKind::load:
    case OpKind::read: return found;
    case OpKind::compare_exchange: return found == op.expected ? op.operand : found;
    default: return op.operand;
  }
}

Word perform_outside_threads(const Op& op) {
  if (op.kind == OpKind::fence || op.kind == OpKind::destruct) return 0;
  if (!touches_cell(op.kind)) {
    throw Refused("a constructor may only set variables: it cannot wait, queue or use a thread");
  }
  return perform_on_memory(op);
}

using OutsideInterrupt = ThreadContext::OutsideInterrupt;

bool concerns_own_flag(const Op& op) {
  return op.kind == OpKind::park || op.kind == OpKind::timed_park ||
         op.kind == OpKind::take_interrupt || op.wait >= Wait::interruptibly ||
         (op.kind == OpKind::interrupt && op.operand == self_word());
}

/// A park times out to let the interrupt come.
[[gnu::noinline]] Word perform_with_outside_interrupt(Op op, ThreadContext& thread) {
  using enum OutsideInterrupt;
  OutsideInterrupt flag = std::exchange(thread.outside_interrupt, impossible);
  const auto comes = [&] { return flag == may_come && happens(Chance::interrupt_comes, op.site); };
  Word result = 0;
  if (op.kind == OpKind::interrupt) {
    flag = pending;
  } else if (op.kind == OpKind::take_interrupt) {
    // The class may interrupt its own waiters too.
    const bool is_from_inside = perform(op) != 0;
    const bool is_from_outside = flag == pending || (!is_from_inside && comes());
    if (is_from_outside) flag = taken;
    result = is_from_inside || is_from_outside ? 1 : 0;
  } else {
    const bool is_park = op.wait == Wait::usual;
    if (flag != pending) {
      const bool is_timed = op.kind == OpKind::timed_park || op.wait == Wait::timed;
      if (flag == may_come && is_park) op.kind = OpKind::timed_park;
      if (flag == may_come && !is_park) op.wait = Wait::timed;
      result = perform(op);
      if (result == static_cast<Word>(WaitEnd::timed_out) && (!is_timed || comes())) flag = pending;
    }
    if (flag == pending) result = is_park ? 0 : static_cast<Word>(WaitEnd::early);
  }
  thread.outside_interrupt = flag;
  return result;
}

std::terminate_handler usual_terminate = nullptr;

[[noreturn]] void on_terminate() {
  if (current_context != nullptr) {
    fail(Failure::exception, "std::terminate was called, as when a destructor throws");
  }
  usual_terminate();
  std::abort();
}

}  // namespace

void destroy_privates(ThreadContext& context, const ThreadContext::Private* kept) {
  while (context.privates != kept) delete std::exchange(context.privates, context.privates->next);
}

RuntimeScope::RuntimeScope(Runtime& runtime) : outer_(std::exchange(current_runtime, &runtime)) {
  if (usual_terminate == nullptr) usual_terminate = std::set_terminate(on_terminate);
}

RuntimeScope::~RuntimeScope() {
  current_runtime = outer_;
  leave_thread();
}

CodeSite leave_thread() {
  const ThreadContext* context = std::exchange(current_context, nullptr);
  ThreadHeap::activate(nullptr);
  if (context == nullptr || context->interposer == nullptr) return {};
  return context->interposer->crashed();
}

void run_thread(Program& program, std::size_t body) {
  ThreadContext context;
  current_context = &context;
  try {
    program.run(body);
  } catch (const std::exception& error) {
    fail(Failure::exception, error.what());
  } catch (...) {
    fail(Failure::exception, "an exception that is no std::exception");
  }
  destroy_privates(context);
  leave_thread();
}

ThreadContext* running_thread() { return current_context; }

bool is_checking() { return current_runtime != nullptr; }

Word perform(Op op) {
  ThreadContext* context = current_context;
  if (context == nullptr) return perform_outside_threads(op);
  if (context->outside_interrupt != OutsideInterrupt::impossible && concerns_own_flag(op)) {
    return perform_with_outside_interrupt(op, *context);
  }
  if (context->ghost != Ghost::no) op.ghost = std::exchange(context->ghost, Ghost::glued);
  const bool watched = op.ghost == Ghost::no && context->watcher != nullptr &&
                       op.cell == context->watched && op.kind < OpKind::read;
  op.may_rest = context->is_daemon && op.wait != Wait::forever;
  op.returns_replaced = watched && op.kind == OpKind::store;

  Word found = 0;
  {
    const InRuntime in_runtime;
    found = current_runtime->perform(op);
  }
  if (watched) {
    const bool failed = op.kind == OpKind::compare_exchange && found != op.expected;
    context->watcher->accessed(found, value_left(op, found), op.kind != OpKind::load && !failed);
  }
  if (op.ghost == Ghost::no && context->watcher != nullptr) {
    if (op.kind == OpKind::take_interrupt) context->watcher->took_interrupt(found != 0);
    if (op.kind == OpKind::interrupt) context->watcher->restored_interrupt();
  }
  return found;
}

void note(const Note& note) {
  if (current_context == nullptr) return;
  const InRuntime in_runtime;
  current_runtime->note(note);
}

bool happens(Chance chance, CodeSite site) {
  return perform({.kind = OpKind::choose, .operand = static_cast<Word>(chance), .site = site}) != 0;
}

Word self_word() {
  if (current_context == nullptr) throw Refused("a constructor cannot ask for the current thread");
  return current_runtime->self();
}

bool same_referent(Word first, Word second) {
  if (first == second) return true;
  if (first == 0 || second == 0 || current_context == nullptr) return false;
  // Asking would also leave a mark on the stack, by which another thread differs from nobody.
  if (is_thread_word(first) && is_thread_word(second)) return false;
  const InRuntime in_runtime;
  return current_runtime->aliases(first, second);
}

bool refers_to_thread(Word reference) {
  const InRuntime in_runtime;
  return current_runtime->is_thread(reference);
}

bool notes_are_taken() { return current_context != nullptr && current_runtime->takes_notes(); }

std::string name_at(Address address) { return current_runtime->name_at(address); }

const Settings& current_settings() {
  static constexpr Settings kDefault;
  return current_runtime != nullptr ? current_runtime->settings() : kDefault;
}

void fail(Failure failure, std::string_view text, CodeSite site, FailureDetail detail) {
  if (current_context == nullptr) throw Refused(std::string(text));
  perform({.kind = OpKind::fail, .failure = failure, .detail = detail, .site = site, .text = text});
  std::abort();
}

void refuse(std::string_view text, CodeSite site) {
  if (current_context == nullptr) throw Refused(std::string(text));
  perform({.kind = OpKind::refuse, .site = site, .text = text});
  std::abort();
}

GhostScope::GhostScope(Ghost first) : outer_(std::exchange(current_context->ghost, first)) {}

GhostScope::~GhostScope() { current_context->ghost = outer_; }

OutsideThreads::OutsideThreads() : context_(std::exchange(current_context, nullptr)) {}

OutsideThreads::~OutsideThreads() { current_context = context_; }

Word perform_on_memory(const Op& op) {
  const Word found = bytes_at(op.cell, *op.type);
  const Word left = value_left(op, found);
  if (left != found) std::memcpy(reinterpret_cast<void*>(op.cell), &left, op.type->bytes);
  return found;
}

Word bytes_at(Address cell, const CellType& type) {
  Word word = 0;
  std::memcpy(&word, reinterpret_cast<const void*>(cell), type.bytes);
  return word;
}

}  // namespace aqs::check
