// livelock: The fault is the JDK's
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

public class ThreeTimedWaiters {
  public static void main(String[] arguments) {
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    for (int count = 0; count < 3; ++count) new Thread(() -> giveUpOn(lock)).start();
  }

  static void giveUpOn(ReentrantLock lock) {
    try {
      lock.tryLock(1, TimeUnit.SECONDS);
    } catch (InterruptedException interrupted) {
      throw new AssertionError(interrupted);
    }
  }
}
