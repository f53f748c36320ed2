#include "models/views/core_view.hpp"

#include "aqs/queue/node.hpp"
#include "models/views/queue_view.hpp"

namespace aqs::check {
namespace {

constexpr AlgorithmStep kSteps[] = {
    {"new_waiter", "addWaiter",
     "It has to wait, so it prepares a node. No other thread can see the node yet."},
    {"enqueue", "enq",
     "It tries to make its node the tail, and starts again if another got there first."},
    {"create_head", "enq",
     "The queue starts with a placeholder head, which stands for whoever came before."},
    {"wait_for_turn", "acquireQueued", "Only the waiter right behind the head may try to acquire."},
    {"ready_to_park", "shouldParkAfterFailedAcquire",
     "It may sleep only once its predecessor is marked SIGNAL, a promise to wake it."},
    {"skip_cancelled", "shouldParkAfterFailedAcquire",
     "A cancelled node wakes nobody, so it looks further back for a predecessor."},
    {"become_head", "setHead", "It has acquired, and its node now stands for that."},
    {"propagate", "setHeadAndPropagate",
     "As the new head, it decides whether to wake the waiter behind it."},
    {"release_may_be_pending", "setHeadAndPropagate",
     "It saw nothing left over, so it looks for the mark of a later release."},
    {"may_lead_to_shared", "setHeadAndPropagate",
     "A wake-up is passed on only if the next waiter may be a shared one."},
    {"wake_first", "release",
     "After a release, the head's status says whether anyone has asked to be woken."},
    {"wake_shared", "doReleaseShared",
     "A shared release wakes the first waiter, or else leaves PROPAGATE on the head."},
    {"wake_or_propagate", "doReleaseShared",
     "It answers SIGNAL by waking the first waiter, and 0 by leaving PROPAGATE."},
    {"wake_successor", "unparkSuccessor", "It is about to wake the first waiter behind this node."},
    {"first_waiter_after", "unparkSuccessor",
     "It follows next; if that is null or cancelled, it walks back from the tail."},
    {"cancel", "cancelAcquire", "It has given up, and is taking its node out of the queue."},
    {"takes_over_wakeup", "cancelAcquire",
     "Before it leaves, its predecessor must take over the duty to wake the next."},
    {"splice_out", "cancelAcquire",
     "Its predecessor will wake its successor, so it links the two."},
    {"transfer_signalled", "transferForSignal",
     "It moves a notified node from the condition to the lock's queue."},
    {"transfer_unsignalled", "transferAfterCancelledWait",
     "It has stopped waiting for a notification, and moves its own node to the lock's queue."},
    {"contains", "isOnSyncQueue",
     "It checks whether its node has moved from the condition to the lock's queue."},
};

}  // namespace

constexpr QueueView kCoreView{.algorithm = "jdk8",
                              .cancelled = static_cast<Word>(detail::Status::cancelled),
                              .on_condition = static_cast<Word>(detail::Status::condition),
                              .wakes_successor = static_cast<Word>(detail::Status::signal),
                              .shared = static_cast<Word>(detail::Mode::shared),
                              .source_folder = "core/include/aqs/queue/",
                              .reclamation_file = "aqs/reclaim/sweeper.hpp",
                              .steps = kSteps};

}  // namespace aqs::check
