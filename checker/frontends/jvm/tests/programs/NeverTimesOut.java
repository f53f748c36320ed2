// deadlock: main waits in ThreadPoolExecutor.awaitTermination()
import java.util.concurrent.*;

public class NeverTimesOut {
  public static void main(String[] arguments) throws Exception {
    Executors.newFixedThreadPool(1).awaitTermination(Long.MAX_VALUE, TimeUnit.SECONDS);
  }
}
