// deadlock: The other threads go on for ever
import java.util.concurrent.CountDownLatch;

public class Heartbeat {
  public static void main(String[] arguments) throws Exception {
    new Thread(() -> { while (true) Thread.yield(); }).start();
    new CountDownLatch(1).await();
  }
}
