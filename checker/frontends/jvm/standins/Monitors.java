package aqs.standin;

class java_lang_Object {
  private java_lang_Object() {}

  public final void $wait() throws InterruptedException { $wait(0, 0); }
  public final void $wait(long millis) throws InterruptedException { $wait(millis, 0); }

  public final void $wait(long millis, int nanos) throws InterruptedException {
    Waiter.waitOn(this, Machine.limitOf(millis, nanos));
  }

  public final void $notify() { Waiter.wake(this, false); }
  public final void $notifyAll() { Waiter.wake(this, true); }
}

/** A thread in a monitor's wait set. The monitor guards the list, but not the state. */
final class Waiter {
  private static final int WAITING = 0, NOTIFIED = 1, GONE = 2;
  private static final long STATE = Machine.offsetOf(Waiter.class, "state");

  private int state;
  private Waiter guardedNext;

  private static native Waiter firstOf(Object monitor);
  private static native void makeFirst(Object monitor, Waiter waiter);
  private static native void lend(Object monitor);
  private static native void regain(Object monitor);
  private native int await(int wanted, long nanos);

  static void waitOn(Object monitor, long nanos) throws InterruptedException {
    if (!Thread.holdsLock(monitor)) Faults.notOwner();
    if (Thread.interrupted()) throw new InterruptedException();
    Waiter waiter = new Waiter();
    Waiter last = firstOf(monitor);
    while (last != null && last.guardedNext != null) last = last.guardedNext;
    link(monitor, last, waiter);
    lend(monitor);
    boolean isNotified = waiter.await(NOTIFIED, nanos) == Machine.DONE
        || !Machine.compareAndSetInt(waiter, STATE, WAITING, GONE);
    regain(monitor);
    if (isNotified) return;
    Waiter before = null;
    for (Waiter each = firstOf(monitor); each != null; each = each.guardedNext) {
      if (each == waiter) link(monitor, before, each.guardedNext);
      before = each;
    }
    if (Thread.interrupted()) throw new InterruptedException();
  }

  /** A lone notification may go to any waiter. HotSpot gives it to the first. */
  static void wake(Object monitor, boolean all) {
    if (!Thread.holdsLock(monitor)) Faults.notOwner();
    for (Waiter chosen; (chosen = firstOf(monitor)) != null;) {
      Waiter before = null;
      while (!all && chosen.guardedNext != null && Machine.choose()) {
        before = chosen;
        chosen = chosen.guardedNext;
      }
      link(monitor, before, chosen.guardedNext);
      if (Machine.compareAndSetInt(chosen, STATE, WAITING, NOTIFIED) && !all) return;
    }
  }

  /** It ends only with an interrupt, which stays set. */
  static void sleepForEver() {
    Waiter waiter = new Waiter();
    makeFirst(new Object(), waiter);
    while (!Thread.currentThread().isInterrupted()) waiter.await(NOTIFIED, Machine.FOREVER);
  }

  private static void link(Object monitor, Waiter before, Waiter next) {
    if (before == null) {
      makeFirst(monitor, next);
    } else {
      before.guardedNext = next;
    }
  }
}
