// deadlock: for the monitor of right, held by second
public class LockOrder {
  public static void main(String[] arguments) throws Exception {
    Object left = new Object(), right = new Object();
    Thread first = new Thread(() -> both(left, right), "first");
    Thread second = new Thread(() -> both(right, left), "second");
    first.start();
    second.start();
    first.join();
    second.join();
  }

  static void both(Object outer, Object inner) {
    synchronized (outer) {
      synchronized (inner) {
        System.out.println(Thread.currentThread().getName() + " has both");
      }
    }
  }
}
