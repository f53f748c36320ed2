// verified
public class WaitsOnAThread {
  public static void main(String[] arguments) throws Exception {
    Thread worker = new Thread(() -> {});
    worker.start();
    synchronized (worker) {
      while (worker.isAlive()) worker.wait();
    }
  }
}
