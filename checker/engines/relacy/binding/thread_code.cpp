#include "checker/engines/relacy/binding/thread_code.hpp"

#include <algorithm>
#include <span>

namespace aqs::check::relacy {
namespace {

constexpr std::size_t kMaxImageBytes = std::size_t{96} << 20;
/// Enough to cover what unwinding an exception leaves behind.
constexpr std::size_t kWipedBytes = std::size_t{32} << 10;

LocalState::Scheduling role_of(const Op& op) {
  using enum LocalState::Scheduling;
  const LocalState::Scheduling visible = op.ghost == Ghost::glued ? glued : shared;
  if (op.kind < OpKind::read) return visible;
  if (touches_cell(op.kind)) return op.ghost == Ghost::no ? local : visible;
  switch (op.kind) {
    case OpKind::park:
    case OpKind::timed_park:
    case OpKind::join: return blocking;
    case OpKind::unpark:
    case OpKind::interrupt:
    case OpKind::take_interrupt: return visible;
    case OpKind::fence: return op.order == std::memory_order_seq_cst ? visible : local;
    default: return local;
  }
}

bool is_relaxed_identity_access(const Op& op) {
  return op.kind <= OpKind::store && op.order == std::memory_order_relaxed &&
         op.ghost == Ghost::no && op.type->shape == CellType::Shape::thread;
}

std::string_view bytes_of(const Fiber::Image& image) {
  return {reinterpret_cast<const char*>(image.data()), std::span(image).size_bytes()};
}

void wipe_dead_frames(Fiber& fiber) {
  const std::span<std::byte> dead =
      fiber.stack().first(fiber.stack().size() - fiber.live_stack().size());
  std::ranges::fill(dead.last(std::min(kWipedBytes, dead.size())), std::byte{0});
}

}  // namespace

ThreadCode::ThreadCode(Program& program, Locations& locations, Reductions reductions)
    : Runtime(program.settings()),
      program_(program),
      locations_(locations),
      reductions_(reductions),
      remembers_(reductions != Reductions::none &&
                 std::ranges::count(program.threads(), Start::spawned, &ThreadSpec::start) == 0),
      threads_(program.threads().size()) {
  program.reset();
}

void ThreadCode::begin() {
  if (!remembers_) program_.reset();
  if (image_bytes_ < kMaxImageBytes) return;
  for (Thread& thread : threads_) {
    thread.first = nullptr;
    thread.by_image.clear();
  }
  states_.clear();
  image_bytes_ = 0;
}

LocalState& ThreadCode::start(ThreadIndex thread) {
  LocalState*& first = threads_[thread].first;
  if (first == nullptr || !remembers_) first = &run(thread, nullptr);
  return *first;
}

LocalState& ThreadCode::discover(ThreadIndex thread, LocalState& from, Word result) {
  result_ = result;
  LocalState& next = run(thread, &from);
  if (remembers_) from.edges.push_back({result, &next});
  return next;
}

LocalState& ThreadCode::run(ThreadIndex thread, const LocalState* from) {
  running_ = thread;
  Fiber& fiber = threads_[thread].fiber;
  Fiber::Stop stop = resume(fiber, from);
  // The first call of a library function leaves the dynamic linker's litter on the stack. Workers
  // must agree on which states are equal, so it is the second run that counts.
  if (remembers_ && stop == Fiber::Stop::suspended) stop = resume(fiber, from);
  if (stop == Fiber::Stop::suspended) return intern(threads_[thread]);
  return stop == Fiber::Stop::returned ? ended_ : crashed_;
}

Fiber::Stop ThreadCode::resume(Fiber& fiber, const LocalState* from) {
  if (from == nullptr) {
    fiber.start([this] { run_thread(program_, program_.threads()[running_].body); });
  } else if (remembers_) {
    fiber.restore(std::span(from->image).first(from->image.size() - 1));
  }
  if (remembers_ || from == nullptr) wipe_dead_frames(fiber);
  return fiber.resume();
}

LocalState& ThreadCode::intern(Thread& thread) {
  LocationId location = kNowhere;
  Word initial = 0;
  if (touches_cell(op_.kind)) {
    location = locations_.of_cell(op_.cell, initial_);
    initial = remembers_ ? locations_[location].initial : initial_;
  }
  thread.fiber.save(image_);
  image_.push_back(initial);
  if (const auto known = thread.by_image.find(bytes_of(image_)); known != thread.by_image.end()) {
    return *known->second;
  }
  LocalState& state = states_.emplace_back(LocalState{.scheduling = role_of(op_),
                                                      .location = location,
                                                      .initial = initial,
                                                      .op = op_,
                                                      .text = std::string(op_.text),
                                                      .image = image_});
  state.op.text = state.text;
  thread.by_image.emplace(bytes_of(state.image), &state);
  image_bytes_ += bytes_of(image_).size();
  if (reductions_ != Reductions::none && is_relaxed_identity_access(state.op)) {
    state.asks_only_if_self = state.op.kind == OpKind::load && ignores_other_identities();
    if (reductions_ == Reductions::speculative) state.scheduling = LocalState::Scheduling::local;
  }
  return state;
}

bool ThreadCode::ignores_other_identities() {
  // The trials may write to any stack, so all are put back.
  std::vector<Fiber::Image> saved(threads_.size());
  for (std::size_t thread = 0; thread < threads_.size(); ++thread) {
    if (thread == running_ || threads_[thread].first != nullptr) {
      threads_[thread].fiber.save(saved[thread]);
    }
  }
  Fiber& fiber = threads_[running_].fiber;
  const auto trial = [&](Word identity) {
    result_ = identity;
    wipe_dead_frames(fiber);
    Fiber::Image after;
    const Fiber::Stop stop = fiber.resume();
    if (stop == Fiber::Stop::suspended) fiber.save(after);
    after.push_back(static_cast<Word>(stop));
    for (std::size_t thread = 0; thread < threads_.size(); ++thread) {
      if (!saved[thread].empty()) threads_[thread].fiber.restore(saved[thread]);
    }
    return after;
  };

  trial(0);  // For the dynamic linker's sake.
  const Fiber::Image after_nobody = trial(0);
  for (ThreadIndex other = 0; other < static_cast<ThreadIndex>(threads_.size()); ++other) {
    if (other != running_ && trial(thread_word(other)) != after_nobody) return false;
  }
  return true;
}

Word ThreadCode::perform(const Op& op) {
  op_ = op;
  // Reading here makes a wild address the thread's crash, not the worker's.
  const bool has_bytes =
      touches_cell(op.kind) && op.kind != OpKind::construct && !is_in_node(op.cell);
  initial_ = has_bytes ? bytes_at(op.cell, *op.type) : 0;
  threads_[running_].fiber.suspend();
  threads_[running_].fiber.scrub();
  return result_;
}

void ThreadCode::note(const Note& /*note*/) { threads_[running_].fiber.scrub(); }

}  // namespace aqs::check::relacy
