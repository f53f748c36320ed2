// deadlock: the monitor of Late.class
public class InitialiserLocks {
  static class Late {
    static int value = compute();
    static synchronized int compute() { return 1; }
  }

  public static void main(String[] arguments) {
    new Thread(() -> System.out.println(Late.value)).start();
    synchronized (Late.class) {
      System.out.println(Late.value);
    }
  }
}
