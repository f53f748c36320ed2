#include "models/layer/checking_layer.hpp"

#include <cstring>
#include <string>

namespace aqs::check {
namespace {

[[noreturn, gnu::noinline]] void refuse_size(const ObjectType& object, Site site) {
  refuse("a thread makes a " + std::string(object.name) + " of " + std::to_string(object.bytes) +
             " bytes, and a node must be under " + std::to_string(kNodeByteLimit >> 10U) +
             " KiB: make it before the check, or with new",
         site.code());
}

}  // namespace

void refuse_thread_number(const char* use) {
  const ThreadContext* thread = running_thread();
  const CodeSite site =
      thread != nullptr && thread->interposer != nullptr ? thread->interposer->site() : CodeSite{};
  const std::string place =
      site.line == 0 ? "" : site.file + (':' + std::to_string(site.line)) + ": ";
  refuse(place + "the code " + use +
         " a ThreadId, which the checker cannot follow, since a real run may give a thread any "
         "number: compare ids with ==, or keep a thread's own data in Layer::thread_private<T>()");
}

ThreadContext& CheckingLayer::calling_thread(const char* function) {
  if (ThreadContext* thread = running_thread()) return *thread;
  refuse(std::string("a constructor runs in no thread, so it cannot call Layer::") + function);
}

Word CheckingLayer::signal(OpKind kind, Word operand, Site site) {
  return perform({.kind = kind, .operand = operand, .site = site.code()});
}

Word CheckingLayer::allocate(const CellType& pointer, const ObjectType& object, Site site) {
  calling_thread("make");
  if (object.bytes >= kNodeByteLimit) refuse_size(object, site);
  return perform(
      {.kind = OpKind::allocate, .type = &pointer, .object = &object, .site = site.code()});
}

CheckingLayer::ConstructionScope::ConstructionScope(Address place, std::size_t size, Address target)
    : NodeConstruction{place, size, target, running_thread()->construction} {
  // What an earlier call left there would count as part of the thread's state.
  std::memset(reinterpret_cast<void*>(place), 0, size);
  running_thread()->construction = this;
}

CheckingLayer::ConstructionScope::~ConstructionScope() { running_thread()->construction = outer; }

int CheckingLayer::count_nodes(int change) {
  if (collects_garbage()) return 0;
  struct NodeCount {
    Atomic<int> live_nodes;
  };
  const GhostScope ghost(Ghost::glued);
  return global<NodeCount>().live_nodes.fetch_add(change);
}

bool CheckingLayer::Deadline::expired(Site site) {
  expired_ = expired_ || happens(Chance::time_runs_out, site.code());
  return expired_;
}

void CheckingLayer::park(Site site) { signal(OpKind::park, 0, site); }

void CheckingLayer::park_until(Deadline& deadline, Site site) {
  if (signal(OpKind::timed_park, 0, site) != 0) deadline.expired_ = true;
}

void CheckingLayer::unpark(ThreadId thread, Site site) {
  if (thread) signal(OpKind::unpark, thread.word(), site);
}

void CheckingLayer::interrupt(ThreadId thread, Site site) {
  if (thread) signal(OpKind::interrupt, thread.word(), site);
}

bool CheckingLayer::take_interrupt(Site site) {
  return signal(OpKind::take_interrupt, 0, site) != 0;
}

void CheckingLayer::fence(std::memory_order order, Site site) {
  perform({.kind = OpKind::fence, .order = order, .site = site.code()});
}

}  // namespace aqs::check
