// Each nested class has one fault, which `faulty` turns on.
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.*;

public class Faulty {
  /** A one-place buffer on a monitor. */
  public static class Slot {
    private final boolean faulty;
    private Object held;

    public Slot(boolean faulty) { this.faulty = faulty; }

    public synchronized void put(Object value) throws InterruptedException {
      if (faulty && held != null) wait();
      while (!faulty && held != null) wait();
      held = value;
      notifyAll();
    }

    public synchronized Object take() throws InterruptedException {
      while (held == null) wait();
      Object value = held;
      held = null;
      notifyAll();
      return value;
    }
  }

  /** All its state is in nodes. */
  public static class Stack {
    private static final class Link {
      final int value;
      Link next;

      Link(int value) { this.value = value; }
    }

    private final boolean faulty;
    private final AtomicReference<Link> top = new AtomicReference<>();

    public Stack(boolean faulty) { this.faulty = faulty; }

    public void push(int value) {
      Link link = new Link(value);
      do link.next = top.get(); while (!top.compareAndSet(link.next, link));
    }

    public Integer pop() {
      for (Link link; (link = top.get()) != null; ) {
        if (faulty) top.set(link.next);
        if (faulty || top.compareAndSet(link, link.next)) return link.value;
      }
      return null;
    }
  }

  /** It keeps its owner's id as its long state. */
  public static class IdLock {
    private final boolean faulty;

    private final class Sync extends AbstractQueuedLongSynchronizer {
      @Override protected boolean tryAcquire(long unused) {
        if (!faulty) return compareAndSetState(0, Thread.currentThread().getId());
        if (getState() != 0) return false;
        setState(Thread.currentThread().getId());
        return true;
      }

      @Override protected boolean tryRelease(long unused) {
        if (getState() != Thread.currentThread().getId()) throw new IllegalMonitorStateException();
        setState(0);
        return true;
      }
    }

    private final Sync sync = new Sync();

    public IdLock() { this(true); }
    public IdLock(boolean faulty) { this.faulty = faulty; }

    public void lock() { sync.acquire(1); }
    public void unlock() { sync.release(1); }
  }

  /** Its timed `tryLock` says that it has the lock when it has only run out of time. */
  public static class Boaster extends ReentrantLock {
    @Override public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      super.tryLock(time, unit);
      return true;
    }
  }
}
