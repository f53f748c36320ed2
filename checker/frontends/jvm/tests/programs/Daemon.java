// verified
import java.util.concurrent.*;

public class Daemon {
  public static void main(String[] arguments) throws Exception {
    BlockingQueue<String> queue = new ArrayBlockingQueue<>(1);
    Thread server = new Thread(() -> {
      try {
        while (true) queue.take();
      } catch (InterruptedException stop) {
        return;
      }
    });
    server.setDaemon(true);
    server.start();
    queue.put("a");
    queue.put("b");
  }
}
