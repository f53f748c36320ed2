// Classes for the audit. One that takes `faulty` has a fault only if that is true.
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.*;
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

  /** Its waiter polls. */
  public static class Poller {
    private final boolean faulty;
    private boolean isOpen;

    public Poller(boolean faulty) { this.faulty = faulty; }

    public synchronized void await() throws InterruptedException {
      while (!isOpen) wait(100);
    }

    public synchronized void open() {
      isOpen = true;
      if (!faulty) notifyAll();
    }
  }

  /** It interrupts its own waiter. */
  public static class Cancellable {
    private Thread waiter;

    public synchronized void await() throws InterruptedException {
      waiter = Thread.currentThread();
      try {
        while (true) wait();
      } finally {
        waiter = null;
      }
    }

    public synchronized void cancel() {
      if (waiter != null) waiter.interrupt();
    }
  }

  public interface Naming {
    AtomicInteger counter();
    boolean isFaulty();

    default String next() {
      if (!isFaulty()) return "id-" + counter().incrementAndGet();
      counter().incrementAndGet();
      return "id-" + counter().get();
    }
  }

  /** It gives a name twice, from a method that it only inherits. */
  public static class Names implements Naming {
    private final AtomicInteger counter = new AtomicInteger();
    private final boolean faulty;

    public Names(boolean faulty) { this.faulty = faulty; }

    @Override public AtomicInteger counter() { return counter; }
    @Override public boolean isFaulty() { return faulty; }
  }

  public static class Opaque {
    public Runnable permit() { return () -> {}; }
  }

  /** Its timed `tryLock` says that it has the lock when it has only run out of time. */
  public static class Boaster extends ReentrantLock {
    @Override public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      super.tryLock(time, unit);
      return true;
    }
  }
}
