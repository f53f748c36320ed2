package aqs.standin;

import static aqs.standin.CoreQueue.*;

import java.util.Date;
import java.util.concurrent.TimeUnit;

/**
 * Sends a synchronizer's calls to our core. The stand-ins below are used only under `--queue
 * core`.
 */
final class CoreQueue {
  /** As QueueCall and QueueFault in machine/core_queue.hpp. */
  static final int ACQUIRE = 0, ACQUIRE_INTERRUPTIBLY = 1, ACQUIRE_IN_TIME = 2, RELEASE = 3,
                   SHARED = 4, HAS_QUEUED_THREADS = 8, HAS_QUEUED_PREDECESSORS = 9,
                   HAS_CONTENDED = 10, QUEUE_LENGTH = 11, FIRST_QUEUED_IS_EXCLUSIVE = 12, WAIT = 13,
                   WAIT_UNINTERRUPTIBLY = 14, WAIT_IN_TIME = 15, NOTIFY_ONE = 16, NOTIFY_ALL = 17,
                   WAIT_QUEUE_LENGTH = 18, LONG_STATE = 32;
  private static final long HOOK_THREW = Long.MIN_VALUE, INTERRUPTED = HOOK_THREW + 1,
                            NOT_HELD = HOOK_THREW + 2;

  private static native long enter(Object object, int call, long amount);
  static native void makeCondition(Object condition, Object lock, boolean hasLongState);

  static long call(Object object, int call, long amount) {
    long result = Machine.isAlone() ? callAlone(object, call, amount) : enter(object, call, amount);
    if (result == HOOK_THREW) raise((Throwable) Machine.replaceRoot(Machine.THROWN_BY_HOOK, null));
    if (result == INTERRUPTED) raise(new InterruptedException());
    if (result == NOT_HELD) throw new IllegalMonitorStateException();
    return result;
  }

  /** With no other thread the queue is empty, so only the hooks have anything to do. */
  private static long callAlone(Object object, int call, long amount) {
    int plain = call % LONG_STATE;
    if (plain >= HAS_QUEUED_THREADS && plain < WAIT) return 0;
    if (plain >= NOTIFY_ONE) return hook(object, 4, 0) == 0 ? NOT_HELD : 0;
    if (plain >= WAIT) return enter(object, call, amount);
    boolean isShared = plain >= SHARED, releases = plain % SHARED == RELEASE;
    long result = hook(object, (isShared ? 2 : 0) + (releases ? 1 : 0), amount);
    if (releases || result == HOOK_THREW) return result;
    return (isShared ? result >= 0 : result != 0) ? 1 : enter(object, call, amount);
  }

  /** The call before a timed one, by number, is its interruptible form; for a wait, two before. */
  static boolean callInTime(Object object, int call, long amount, long nanos) {
    boolean isEndless = Machine.isKnown(nanos) && nanos >= Machine.A_YEAR;
    int untimed = call - (call == WAIT_IN_TIME ? 2 : 1);
    if (call(object, isEndless ? untimed : call, amount) != 0) return true;
    Machine.passTime(nanos);
    return false;
  }

  static long awaitNanos(Object condition, long nanos) {
    long deadline = System.nanoTime() + nanos;
    return callInTime(condition, WAIT_IN_TIME, 0, nanos) ? deadline - System.nanoTime() : 0;
  }

  /** The core calls this, with a Hook's number. */
  static long hook(Object object, int hook, long amount) {
    try {
      if (object instanceof java_util_concurrent_locks_AbstractQueuedSynchronizer$ConditionObject) {
        object =
            ((java_util_concurrent_locks_AbstractQueuedSynchronizer$ConditionObject) object).this$0;
      } else if (object
          instanceof java_util_concurrent_locks_AbstractQueuedLongSynchronizer$ConditionObject) {
        object =
            ((java_util_concurrent_locks_AbstractQueuedLongSynchronizer$ConditionObject) object)
                .this$0;
      }
      return object instanceof java_util_concurrent_locks_AbstractQueuedSynchronizer
          ? ((java_util_concurrent_locks_AbstractQueuedSynchronizer) object).hook(hook, amount)
          : ((java_util_concurrent_locks_AbstractQueuedLongSynchronizer) object).hook(hook, amount);
    } catch (Throwable thrown) {
      Machine.replaceRoot(Machine.THROWN_BY_HOOK, thrown);
      return HOOK_THREW;
    }
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void raise(Throwable thrown) throws T {
    throw (T) thrown;
  }
}

abstract class java_util_concurrent_locks_AbstractQueuedSynchronizer {
  private java_util_concurrent_locks_AbstractQueuedSynchronizer() {}

  abstract boolean tryAcquire(int amount);
  abstract boolean tryRelease(int amount);
  abstract int tryAcquireShared(int amount);
  abstract boolean tryReleaseShared(int amount);
  abstract boolean isHeldExclusively();

  final long hook(int hook, long amount) {
    switch (hook) {
      case 0:
        return tryAcquire((int) amount) ? 1 : 0;
      case 1:
        return tryRelease((int) amount) ? 1 : 0;
      case 2:
        return Long.signum(tryAcquireShared((int) amount));
      case 3:
        return tryReleaseShared((int) amount) ? 1 : 0;
      default:
        return isHeldExclusively() ? 1 : 0;
    }
  }

  private boolean call(int call, int amount) { return CoreQueue.call(this, call, amount) != 0; }

  private boolean callInTime(int call, int amount, long nanos) {
    return CoreQueue.callInTime(this, call, amount, nanos);
  }

  public final void acquire(int amount) { call(ACQUIRE, amount); }
  public final void acquireInterruptibly(int amount) { call(ACQUIRE_INTERRUPTIBLY, amount); }
  public final boolean tryAcquireNanos(int amount, long nanos) {
    return callInTime(ACQUIRE_IN_TIME, amount, nanos);
  }
  public final boolean release(int amount) { return call(RELEASE, amount); }
  public final void acquireShared(int amount) { call(SHARED + ACQUIRE, amount); }
  public final void acquireSharedInterruptibly(int amount) {
    call(SHARED + ACQUIRE_INTERRUPTIBLY, amount);
  }
  public final boolean releaseShared(int amount) { return call(SHARED + RELEASE, amount); }
  public final boolean hasQueuedThreads() { return call(HAS_QUEUED_THREADS, 0); }
  public final boolean hasQueuedPredecessors() { return call(HAS_QUEUED_PREDECESSORS, 0); }
  public final boolean hasContended() { return call(HAS_CONTENDED, 0); }
  public final int getQueueLength() { return (int) CoreQueue.call(this, QUEUE_LENGTH, 0); }
  final boolean apparentlyFirstQueuedIsExclusive() { return call(FIRST_QUEUED_IS_EXCLUSIVE, 0); }

  public final boolean tryAcquireSharedNanos(int amount, long nanos) {
    return callInTime(SHARED + ACQUIRE_IN_TIME, amount, nanos);
  }
}

abstract class java_util_concurrent_locks_AbstractQueuedSynchronizer$ConditionObject {
  final java_util_concurrent_locks_AbstractQueuedSynchronizer this$0;

  public java_util_concurrent_locks_AbstractQueuedSynchronizer$ConditionObject(
      java_util_concurrent_locks_AbstractQueuedSynchronizer lock) {
    this$0 = lock;
    CoreQueue.makeCondition(this, lock, false);
  }

  public final void await() { CoreQueue.call(this, WAIT, 0); }
  public final void awaitUninterruptibly() { CoreQueue.call(this, WAIT_UNINTERRUPTIBLY, 0); }
  public final long awaitNanos(long nanos) { return CoreQueue.awaitNanos(this, nanos); }
  public final boolean await(long time, TimeUnit unit) {
    return CoreQueue.callInTime(this, WAIT_IN_TIME, 0, unit.toNanos(time));
  }
  public final boolean awaitUntil(Date deadline) {
    return await(deadline.getTime() - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
  }
  public final void signal() { CoreQueue.call(this, NOTIFY_ONE, 0); }
  public final void signalAll() { CoreQueue.call(this, NOTIFY_ALL, 0); }
  protected final boolean hasWaiters() { return getWaitQueueLength() != 0; }
  protected final int getWaitQueueLength() {
    return (int) CoreQueue.call(this, WAIT_QUEUE_LENGTH, 0);
  }
}

abstract class java_util_concurrent_locks_AbstractQueuedLongSynchronizer {
  private java_util_concurrent_locks_AbstractQueuedLongSynchronizer() {}

  abstract boolean tryAcquire(long amount);
  abstract boolean tryRelease(long amount);
  abstract long tryAcquireShared(long amount);
  abstract boolean tryReleaseShared(long amount);
  abstract boolean isHeldExclusively();

  final long hook(int hook, long amount) {
    switch (hook) {
      case 0:
        return tryAcquire((long) amount) ? 1 : 0;
      case 1:
        return tryRelease((long) amount) ? 1 : 0;
      case 2:
        return Long.signum(tryAcquireShared((long) amount));
      case 3:
        return tryReleaseShared((long) amount) ? 1 : 0;
      default:
        return isHeldExclusively() ? 1 : 0;
    }
  }

  private boolean call(int call, long amount) {
    return CoreQueue.call(this, CoreQueue.LONG_STATE + call, amount) != 0;
  }

  private boolean callInTime(int call, long amount, long nanos) {
    return CoreQueue.callInTime(this, CoreQueue.LONG_STATE + call, amount, nanos);
  }

  public final void acquire(long amount) { call(ACQUIRE, amount); }
  public final void acquireInterruptibly(long amount) { call(ACQUIRE_INTERRUPTIBLY, amount); }
  public final boolean tryAcquireNanos(long amount, long nanos) {
    return callInTime(ACQUIRE_IN_TIME, amount, nanos);
  }
  public final boolean release(long amount) { return call(RELEASE, amount); }
  public final void acquireShared(long amount) { call(SHARED + ACQUIRE, amount); }
  public final void acquireSharedInterruptibly(long amount) {
    call(SHARED + ACQUIRE_INTERRUPTIBLY, amount);
  }
  public final boolean releaseShared(long amount) { return call(SHARED + RELEASE, amount); }
  public final boolean hasQueuedThreads() { return call(HAS_QUEUED_THREADS, 0); }
  public final boolean hasQueuedPredecessors() { return call(HAS_QUEUED_PREDECESSORS, 0); }
  public final boolean hasContended() { return call(HAS_CONTENDED, 0); }
  public final int getQueueLength() {
    return (int) CoreQueue.call(this, CoreQueue.LONG_STATE + QUEUE_LENGTH, 0);
  }
  final boolean apparentlyFirstQueuedIsExclusive() { return call(FIRST_QUEUED_IS_EXCLUSIVE, 0); }

  public final boolean tryAcquireSharedNanos(long amount, long nanos) {
    return callInTime(SHARED + ACQUIRE_IN_TIME, amount, nanos);
  }
}

abstract class java_util_concurrent_locks_AbstractQueuedLongSynchronizer$ConditionObject {
  final java_util_concurrent_locks_AbstractQueuedLongSynchronizer this$0;

  public java_util_concurrent_locks_AbstractQueuedLongSynchronizer$ConditionObject(
      java_util_concurrent_locks_AbstractQueuedLongSynchronizer lock) {
    this$0 = lock;
    CoreQueue.makeCondition(this, lock, true);
  }

  public final void await() { CoreQueue.call(this, WAIT, 0); }
  public final void awaitUninterruptibly() { CoreQueue.call(this, WAIT_UNINTERRUPTIBLY, 0); }
  public final long awaitNanos(long nanos) { return CoreQueue.awaitNanos(this, nanos); }
  public final boolean await(long time, TimeUnit unit) {
    return CoreQueue.callInTime(this, WAIT_IN_TIME, 0, unit.toNanos(time));
  }
  public final boolean awaitUntil(Date deadline) {
    return await(deadline.getTime() - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
  }
  public final void signal() { CoreQueue.call(this, NOTIFY_ONE, 0); }
  public final void signalAll() { CoreQueue.call(this, NOTIFY_ALL, 0); }
  protected final boolean hasWaiters() { return getWaitQueueLength() != 0; }
  protected final int getWaitQueueLength() {
    return (int) CoreQueue.call(this, WAIT_QUEUE_LENGTH, 0);
  }
}
