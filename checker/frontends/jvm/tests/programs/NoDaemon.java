// deadlock: for a signal that nobody is left to send
import java.util.concurrent.*;

public class NoDaemon {
  public static void main(String[] arguments) throws Exception {
    BlockingQueue<String> queue = new ArrayBlockingQueue<>(1);
    Thread server = new Thread(() -> {
      try {
        while (true) queue.take();
      } catch (InterruptedException stop) {
        return;
      }
    });
    server.start();
    queue.put("a");
    queue.put("b");
  }
}
