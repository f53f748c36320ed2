// verified
import java.util.concurrent.Semaphore;

public class Servers {
  public static void main(String[] arguments) {
    Semaphore ping = new Semaphore(1), pong = new Semaphore(0);
    Thread idle = new Thread(() -> new Semaphore(0).acquireUninterruptibly());
    idle.setDaemon(true);
    idle.start();
    new Thread(() -> serve(ping, pong)).start();
    serve(pong, ping);
  }

  static void serve(Semaphore own, Semaphore other) {
    while (true) {
      own.acquireUninterruptibly();
      other.release();
    }
  }
}
