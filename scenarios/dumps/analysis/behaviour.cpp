#include "scenarios/dumps/analysis/behaviour.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

#include "scenarios/dumps/analysis/frames.hpp"
#include "scenarios/dumps/scan.hpp"

namespace aqs::check::dumps {
namespace {

using Frames = std::span<const Frame>;

bool calls(Frames frames, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(frames,
                             [&](const Frame& frame) { return contains_any(frame.method, parts); });
}

Frames innermost(Frames frames, std::size_t count) {
  return frames.first(std::min(count, frames.size()));
}

/// The platform's frames above the first of the user's: how the thread came to sleep.
Frames platform_frames(const DumpedThread& thread) {
  return {thread.frames.begin(), std::ranges::find_if(thread.frames, is_users)};
}

struct Sign {
  std::string_view text;
  Target target;
};

// Signs in the blocker's class. A condition is absent, as only its caller tells what it is for.
constexpr std::array<Sign, 7> kTypeSigns{{{"ReentrantReadWriteLock", Target::rwlock},
                                          {"ReentrantLock", Target::lock},
                                          {"concurrent.Semaphore", Target::semaphore},
                                          {"aqs::Semaphore", Target::semaphore},
                                          {"CountDownLatch", Target::latch},
                                          {"CyclicBarrier", Target::barrier},
                                          {"StampedLock", Target::other_lock}}};

// Signs in the frames, the most telling first.
constexpr std::array<Sign, 20> kFrameSigns{{
    {".ReentrantReadWriteLock$", Target::rwlock},
    {".ReentrantLock.", Target::lock},
    {".ReentrantLock$", Target::lock},
    {".StampedLock.", Target::other_lock},
    {".Semaphore.", Target::semaphore},
    {".CountDownLatch.", Target::latch},
    {".CyclicBarrier.", Target::barrier},
    {".Phaser.", Target::barrier},
    {".awaitTermination", Target::thread_end},

    {"Queue.take", Target::queue_item},
    {"Deque.take", Target::queue_item},
    {"Queue.poll", Target::queue_item},
    {"Queue.remove", Target::queue_item},
    {"Queue.put", Target::condition},
    {".FutureTask", Target::future},
    {".CompletableFuture", Target::future},
    {".ForkJoinTask.", Target::future},

    {"Object.wait", Target::notification},
    {"Synchronizer.acquireShared", Target::latch},
    {"Synchronizer.acquire", Target::other_lock},
}};

Target parked_target(const DumpedThread& thread, Frames frames) {
  const std::string_view type = thread.blocker ? std::string_view(thread.blocker->type) : "";
  // Joining a virtual thread waits for a latch of the JDK's.
  if (calls(frames, {"Thread.join"})) return Target::thread_end;
  for (const Sign& sign : kTypeSigns) {
    if (contains(type, sign.text)) return sign.target;
  }
  for (const Sign& sign : kFrameSigns) {
    if (calls(frames, {sign.text})) return sign.target;
  }
  // A condition that the JDK waits on for its own ends is not one that the user could signal.
  if (frames.empty() ? contains(type, "Condition")
                     : contains(frames.back().method, "$ConditionObject.")) {
    return Target::condition;
  }
  if (thread.wants_shared) return Target::latch;
  const bool owned = thread.wants_exclusive || thread.blocker_owner || thread.in_reported_deadlock;
  return owned ? Target::other_lock : Target::unknown;
}

bool is_timed(const DumpedThread& thread, Frames frames) {
  if (thread.state == State::waiting) return false;
  if (thread.state == State::timed_waiting) return true;
  // Without a state, `wait()` shows only as one more frame of that name than `wait(timeout)`.
  const auto waits = std::ranges::count(frames, "java.lang.Object.wait", &Frame::method);
  return waits == 1 || calls(innermost(frames, 5), {"parkNanos", "parkUntil"});
}

/// Whether what it waits for comes from outside the process.
bool awaits_the_world(Frames frames) {
  return calls(frames, {"ProcessImpl.waitFor", "UNIXProcess.waitFor", "HttpClientImpl.send",
                        "sun.nio.ch.Poller."});
}

std::optional<Wait> wait_of(const DumpedThread& thread) {
  if (thread.blocker && thread.blocker->type == kClassInitialization) {
    return Wait{Target::class_initialization};
  }
  if (thread.state == State::blocked) return Wait{Target::monitor};
  if (thread.state == State::runnable) return std::nullopt;
  const Frames frames = platform_frames(thread);
  if (calls(innermost(frames, 4), {"Thread.sleep"}) || awaits_the_world(frames))
    return std::nullopt;
  const bool parked = calls(innermost(frames, 4), {".park", "Object.wait"});
  if (thread.state == State::unknown && !parked) return std::nullopt;
  return Wait{parked_target(thread, frames),
              thread.wants_shared || calls(frames, {"Shared", "$ReadLock.", ".readLock"}),
              is_timed(thread, frames)};
}

bool is_idle_in_pool(const DumpedThread& thread) {
  return calls(innermost(thread.frames, 14),
               {"ThreadPoolExecutor.getTask", "DelayedWorkQueue.take", "ForkJoinPool.awaitWork",
                "ForkJoinPool.tryAwaitWork", "QueuedThreadPool.idleJobPoll", "Runner.idleJobPoll",
                "ReservedThread.reservedWait", "ReservedThread.waitForTask", ".takeTask",
                "CoroutineScheduler$Worker.park", "EnhancedQueueExecutor$PoolThreadNode.park"}) ||
         calls(platform_frames(thread), {"TimerThread.mainLoop", "ForkJoinPool.scan"});
}

bool is_listening(Frames frames) {
  return calls(innermost(frames, 3),
               {".accept0", ".socketAccept", "Net.accept", "EPoll.wait", ".epollWait",
                ".keventWait", "KQueue.poll", ".kevent0", ".poll0", "WEPoll.wait", ".receive0",
                "WatchService.poll", "WatchService.readDirectoryChanges"}) ||
         calls(innermost(frames, 8), {"SocketImpl.accept", "SocketImpl.timedAccept"});
}

bool awaits_input_or_child(Frames frames) {
  return calls(frames, {"FileInputStream.read", ".waitFor", "Console.read"});
}

Activity native_activity(const DumpedThread& thread, bool main) {
  if (thread.dumper) return main ? Activity::standing_by : Activity::housekeeping;
  if (thread.system_call.empty() && thread.state == State::runnable) return Activity::running;
  return main ? Activity::standing_by : Activity::pausing;
}

/// For a thread that is in no wait, or in a timed one.
Activity java_activity(const DumpedThread& thread, bool main, bool asleep) {
  const Frames frames = platform_frames(thread);
  const bool listens = is_listening(thread.frames);
  if (frames.size() == thread.frames.size() && (!thread.frames_cut || listens))
    return Activity::housekeeping;
  if (calls(frames, {"ThreadImpl.dumpThreads", "ThreadImpl.getThreadInfo", "Thread.dumpThreads",
                     "ThreadDumper.", "DiagnosticCommandImpl."})) {
    return Activity::standing_by;
  }
  if (main && (asleep || awaits_input_or_child(frames))) return Activity::standing_by;
  if (listens) return Activity::listening;
  if (asleep && calls(frames, {"ReferenceQueue.remove"})) return Activity::housekeeping;
  return asleep ? Activity::pausing : Activity::running;
}

}  // namespace

Behaviour behaviour_of(const DumpedThread& thread, const Dump& dump) {
  const bool native = dump.form == Form::native;
  Behaviour behaviour{.wait = wait_of(thread),
                      .main = native ? thread.os_id == dump.process_id : thread.name == "main"};
  std::optional<Wait>& wait = behaviour.wait;
  if (!wait && thread.system_call == "futex" && !thread.dumper) wait = Wait{Target::unknown};

  if (wait && !has_owner(wait->target) && is_idle_in_pool(thread)) {
    behaviour.activity = Activity::idle;
    wait.reset();
  } else if (wait && !wait->timed) {
    behaviour.activity = Activity::waiting;
  } else if (native) {
    behaviour.activity = native_activity(thread, behaviour.main);
  } else {
    const bool asleep = wait || calls(innermost(thread.frames, 4), {"Thread.sleep"});
    behaviour.activity = java_activity(thread, behaviour.main, asleep);
  }
  return behaviour;
}

}  // namespace aqs::check::dumps
