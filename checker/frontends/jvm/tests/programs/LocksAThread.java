// deadlock: for the monitor of
import java.util.concurrent.CountDownLatch;

public class LocksAThread {
  public static void main(String[] arguments) throws Exception {
    CountDownLatch joined = new CountDownLatch(1);
    Thread worker = new Thread(() -> {});
    worker.start();
    new Thread(() -> {
      try {
        worker.join();
      } catch (InterruptedException interrupted) {
        throw new AssertionError(interrupted);
      }
      joined.countDown();
    }).start();
    synchronized (worker) {
      joined.await();
    }
  }
}
