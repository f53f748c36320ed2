// verified
public class NotifyAll {
  static final Object LOCK = new Object();
  static boolean ready;

  public static void main(String[] arguments) {
    for (int count = 0; count < 2; ++count) new Thread(NotifyAll::await).start();
    synchronized (LOCK) {
      ready = true;
      LOCK.notifyAll();
    }
  }

  static void await() {
    synchronized (LOCK) {
      try {
        while (!ready) LOCK.wait();
      } catch (InterruptedException interrupted) {
        throw new AssertionError(interrupted);
      }
    }
  }
}
