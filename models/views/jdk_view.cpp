#include "models/views/jdk_view.hpp"

#include <cstdint>
#include <utility>

#include "models/views/core_view.hpp"

namespace aqs::check {
namespace {

constexpr std::string_view kLocksFolder = "java.base/java/util/concurrent/locks/AbstractQueued";

constexpr Word word_of(std::int32_t status) { return static_cast<std::uint32_t>(status); }

constexpr AlgorithmStep kJdk8Steps[] = {
    {"addWaiter", "addWaiter", "It has to wait, so it adds a node at the tail."},
    {"enq", "enq",
     "It tries to make its node the tail, and starts again if another got there first."},
    {"acquireQueued", "acquireQueued", "Only the waiter right behind the head may try to acquire."},
    {"shouldParkAfterFailedAcquire", "shouldParkAfterFailedAcquire",
     "It may sleep only once its predecessor is marked SIGNAL, a promise to wake it."},
    {"setHead", "setHead", "It has acquired, and its node now stands for that."},
    {"doReleaseShared", "doReleaseShared",
     "A shared release wakes the first waiter, or else leaves PROPAGATE on the head."},
    {"unparkSuccessor", "unparkSuccessor",
     "It is about to wake the first waiter behind this node."},
    {"cancelAcquire", "cancelAcquire", "It has given up, and is taking its node out of the queue."},
};

constexpr AlgorithmStep kJdk14Steps[] = {
    {"acquire", "acquire",
     "It queues, marks its own node WAITING, and tries once more before it sleeps."},
    {"tryInitializeHead", "tryInitializeHead",
     "The queue starts with a placeholder head, which stands for whoever came before."},
    {"enqueue", "enqueue", "It moves a signalled node from the condition to the lock's queue."},
    {"signalNext", "signalNext", "It wakes the first waiter, if that has marked itself WAITING."},
    {"signalNextIfShared", "signalNextIfShared",
     "As the new head, it passes the wake-up on to a shared waiter behind it."},
    {"cancelAcquire", "cancelAcquire", "It has given up, and marks its node CANCELLED."},
    {"cleanQueue", "cleanQueue", "It walks back from the tail, and unlinks cancelled nodes."},
};

}  // namespace

constexpr QueueView kJdk8View{.algorithm = "jdk8",
                              .cancelled = 1,
                              .on_condition = word_of(-2),
                              .wakes_successor = word_of(-1),
                              .shared = QueueView::kNoValue,
                              .source_folder = kLocksFolder,
                              .steps = kJdk8Steps};

constexpr QueueView kJdk14View{.algorithm = "jdk14",
                               .cancelled = word_of(INT32_MIN),
                               .on_condition = 3,
                               .wakes_successor = QueueView::kNoValue,
                               .shared = QueueView::kNoValue,
                               .shared_node = "SharedNode",
                               .source_folder = kLocksFolder,
                               .steps = kJdk14Steps};

Field jdk_field(std::string_view name, const QueueView& view) {
  static constexpr std::pair<std::string_view, Field> kParts[] = {
      {"state", core_field("state")},   {"exclusiveOwnerThread", core_field("owner")},
      {"head", core_field("head")},     {"tail", core_field("tail")},
      {"status", core_field("status")}, {"waitStatus", core_field("status")},
      {"waiter", core_field("thread")}, {"thread", core_field("thread")},
      {"prev", core_field("prev")},     {"next", core_field("next")}};
  for (const auto& [part, field] : kParts) {
    if (part == name) return {&view, field.role, field.offset};
  }
  return {&view};
}

std::string_view name_of_jdk8_status(Word status) {
  switch (status) {
    case 1: return "CANCELLED";
    case word_of(-1): return "SIGNAL";
    case word_of(-2): return "CONDITION";
    case word_of(-3): return "PROPAGATE";
    default: return "";
  }
}

std::string_view name_of_jdk14_status(Word status) {
  switch (status) {
    case 1: return "WAITING";
    case 2: return "COND";
    case 3: return "COND|WAITING";
    case word_of(INT32_MIN): return "CANCELLED";
    default: return "";
  }
}

}  // namespace aqs::check
