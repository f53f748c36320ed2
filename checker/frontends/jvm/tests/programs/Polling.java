// verified
public class Polling {
  boolean done;

  synchronized boolean isDone() { return done; }
  synchronized void finish() { done = true; }

  public static void main(String[] arguments) throws Exception {
    Polling it = new Polling();
    new Thread(it::finish).start();
    long start = System.currentTimeMillis();
    while (!it.isDone()) Thread.sleep((long) (Math.random() * 10));
    System.out.printf("%d ms%n", System.currentTimeMillis() - start);
  }
}
