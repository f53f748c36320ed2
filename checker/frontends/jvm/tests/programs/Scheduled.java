// verified
import java.util.concurrent.*;

public class Scheduled {
  public static void main(String[] arguments) throws Exception {
    ScheduledExecutorService timer = Executors.newScheduledThreadPool(1);
    assert timer.schedule(() -> 1, 5, TimeUnit.MILLISECONDS).get() == 1;
    timer.shutdown();
  }
}
