// verified
public class Interrupts extends Thread {
  volatile boolean sawIt;

  @Override public void run() {
    try {
      synchronized (this) {
        while (true) wait();
      }
    } catch (InterruptedException expected) {
      sawIt = !isInterrupted();
    }
  }

  public static void main(String[] arguments) throws Exception {
    Interrupts thread = new Interrupts();
    thread.start();
    thread.interrupt();
    thread.join();
    assert thread.sawIt && !thread.isAlive();
  }
}
