import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Hangs in the way that each line of its input names, writes what ThreadMXBean sees to mxbean.txt,
 * and answers with a line. The next line of input first interrupts that hang, so one JVM serves
 * for all. Nothing can end "for_good", which must come last.
 */
public final class Hangs {
  private interface Body {
    void run() throws Exception;
  }

  private final List<Thread> threads = new ArrayList<>();
  private final ExecutorService pool = Executors.newFixedThreadPool(1);
  private final Lock first = new ReentrantLock();
  private final Lock second = new ReentrantLock(true);
  private final ReadWriteLock rw = new ReentrantReadWriteLock();
  private final Object monitor = new Object();
  private final CountDownLatch go = new CountDownLatch(1);

  public static void main(String[] arguments) throws Exception {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    Hangs hangs = null;
    for (String way; (way = input.readLine()) != null; ) {
      if (hangs != null) hangs.end();
      hangs = new Hangs();
      hangs.pool.submit(() -> {}).get();
      Hangs.class.getDeclaredMethod(way).invoke(hangs);
      hangs.go.countDown();
      for (Thread thread : hangs.threads) hangs.settle(thread);
      StringBuilder dump = new StringBuilder();
      for (ThreadInfo info : ManagementFactory.getThreadMXBean().dumpAllThreads(true, true)) {
        dump.append(info);
      }
      Files.writeString(Path.of("mxbean.txt"), dump);
      System.out.println("hung");
    }
    Runtime.getRuntime().halt(0);
  }

  /** Returns once the thread has ended or sleeps. */
  private void start(String name, Body body) throws InterruptedException {
    Thread thread = new Thread(() -> {
      try {
        body.run();
      } catch (Exception interrupted) {
        // That is how a hang is ended.
      }
    }, name);
    threads.add(thread);
    thread.start();
    settle(thread);
  }

  private void settle(Thread thread) throws InterruptedException {
    while (!sleepsOrEnded(thread)) Thread.sleep(1);
  }

  private boolean sleepsOrEnded(Thread thread) {
    ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId(), 99);
    if (info == null) return !thread.isAlive();
    for (StackTraceElement frame : info.getStackTrace()) {
      if (frame.getMethodName().equals("pause")) return go.getCount() > 0;
    }
    return switch (info.getThreadState()) {
      case WAITING, TIMED_WAITING -> true;
      case BLOCKED -> info.getLockInfo().getClassName().equals("java.lang.Object");
      default -> false;
    };
  }

  private void pause() throws InterruptedException {
    go.await();
  }

  private static void enter(Object object) {
    synchronized (object) {
      object.notify();
    }
  }

  private void end() throws InterruptedException {
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.HOURS);
    for (Thread thread : threads) thread.interrupt();
    for (Thread thread : threads) thread.join();
  }

  void healthy() throws Exception {
    start("owner", () -> { first.lock(); rw.writeLock().lock(); Thread.sleep(Long.MAX_VALUE); });
    start("waiter", first::lockInterruptibly);
    start("reader", rw.readLock()::lockInterruptibly);
    start("patient", () -> new Semaphore(0).tryAcquire(1, TimeUnit.HOURS));
    start("awaits-owner", () -> new CountDownLatch(1).await());
    start("consumer", () -> new LinkedBlockingQueue<Integer>().take());
  }

  void idle() throws Exception {
    start("consumer", () -> new LinkedBlockingQueue<Integer>().take());
    start("parent", () -> {
      Process child = new ProcessBuilder("cat").start();
      try {
        child.waitFor();
      } finally {
        child.destroy();
      }
    });
    start("parked", () -> { while (!Thread.interrupted()) LockSupport.park(); });
  }

  void lock_cycle() throws Exception {
    start("a", () -> { first.lock(); pause(); second.lockInterruptibly(); });
    start("b", () -> { second.lock(); first.lockInterruptibly(); });
  }

  void monitor_cycle() throws Exception {
    start("a", () -> { synchronized (monitor) { pause(); rw.readLock().lockInterruptibly(); } });
    start("b", () -> { rw.writeLock().lock(); enter(monitor); });
  }

  void exited_owner() throws Exception {
    start("owner", first::lock);
    start("waiter", first::lockInterruptibly);
  }

  void leaked_lock() throws Exception {
    Thread worker = pool.submit(() -> { first.lock(); return Thread.currentThread(); }).get();
    worker.setName("pooled");
    settle(worker);
    start("waiter", first::lockInterruptibly);
  }

  void upgrade() throws Exception {
    start("upgrader", () -> { rw.readLock().lock(); rw.writeLock().lockInterruptibly(); });
  }

  void queued_writer() throws Exception {
    start("holder", () -> { rw.readLock().lock(); pause(); first.lockInterruptibly(); });
    start("writer", rw.writeLock()::lockInterruptibly);
    start("reader", () -> { first.lock(); rw.readLock().lockInterruptibly(); });
  }

  void latch() throws Exception {
    start("waiter", () -> new CountDownLatch(1).await());
  }

  void semaphore() throws Exception {
    start("waiter", () -> new Semaphore(0).acquire());
  }

  void condition() throws Exception {
    start("waiter", () -> { first.lock(); first.newCondition().await(); });
  }

  void barrier() throws Exception {
    start("waiter", () -> new CyclicBarrier(2).await());
  }

  void for_good() throws Exception {
    Object other = new Object();
    start("twin", () -> { synchronized (monitor) { pause(); enter(other); } });
    start("twin", () -> { synchronized (other) { first.lock(); enter(monitor); } });
    start("behind", first::lock);
  }
}
