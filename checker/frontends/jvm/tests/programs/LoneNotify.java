// deadlock: for a notification that nobody is left to send
public class LoneNotify {
  static final Object LOCK = new Object();
  static boolean ready;

  public static void main(String[] arguments) {
    for (int count = 0; count < 2; ++count) new Thread(LoneNotify::await).start();
    synchronized (LOCK) {
      ready = true;
      LOCK.notify();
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
