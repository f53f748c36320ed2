import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * The JDK's side of throughput.cpp: {@code java Throughput.java WORK REPETITIONS} prints the
 * threads and nanoseconds per round of each window. A process runs one kind of work, so that the
 * compiler can inline it.
 */
public final class Throughput {
  private static final int WINDOW_MILLIS = 100;
  private static final int WARM_UP_WINDOWS = 3;
  private static final int[] THREADS = {1, 2, 8};
  private static volatile boolean stop;

  private abstract static class Work {
    long counter;

    abstract long round() throws InterruptedException;
  }

  private static Work make(String name) {
    return switch (name) {
      case "lock" -> new Work() {
        final ReentrantLock lock = new ReentrantLock();

        long round() {
          lock.lock();
          ++counter;
          lock.unlock();
          return 1;
        }
      };
      case "nested" -> new Work() {
        final ReentrantLock lock = new ReentrantLock();

        long round() {
          lock.lock();
          lock.lock();
          ++counter;
          lock.unlock();
          lock.unlock();
          return 1;
        }
      };
      case "semaphore" -> new Work() {
        final Semaphore semaphore = new Semaphore(1);

        long round() throws InterruptedException {
          semaphore.acquire();
          ++counter;
          semaphore.release();
          return 1;
        }
      };
      case "write" -> new Work() {
        final ReentrantReadWriteLock.WriteLock lock = new ReentrantReadWriteLock().writeLock();

        long round() {
          lock.lock();
          ++counter;
          lock.unlock();
          return 1;
        }
      };
      case "read" -> new Work() {
        final ReentrantReadWriteLock.ReadLock lock = new ReentrantReadWriteLock().readLock();

        long round() {
          lock.lock();
          long seen = counter;
          lock.unlock();
          return 1 + seen;
        }
      };
      default -> throw new IllegalArgumentException("no such work: " + name);
    };
  }

  private static long repeat(Work work) throws InterruptedException {
    long rounds = 0;
    while (!stop) rounds += work.round();
    return rounds;
  }

  private static double window(Work work, int threads) throws InterruptedException {
    CountDownLatch go = new CountDownLatch(1);
    AtomicLong rounds = new AtomicLong();
    Thread[] workers = new Thread[threads];
    stop = false;
    for (int i = 0; i < threads; i++) {
      workers[i] = new Thread(() -> {
        try {
          go.await();
          rounds.addAndGet(repeat(work));
        } catch (InterruptedException unexpected) {
          throw new IllegalStateException(unexpected);
        }
      });
      workers[i].start();
    }
    Thread.sleep(WINDOW_MILLIS / 20);
    long start = System.nanoTime();
    go.countDown();
    Thread.sleep(WINDOW_MILLIS);
    stop = true;
    long elapsed = System.nanoTime() - start;
    for (Thread worker : workers) worker.join();
    return (double) elapsed / rounds.get();
  }

  public static void main(String[] arguments) throws InterruptedException {
    int repetitions = Integer.parseInt(arguments[1]);
    for (int threads : THREADS) {
      for (int i = -WARM_UP_WINDOWS; i < repetitions; i++) {
        double nanoseconds = window(make(arguments[0]), threads);
        if (i >= 0) System.out.println(threads + " " + nanoseconds);
      }
    }
  }
}
