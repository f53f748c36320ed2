// assertion: an update was lost
import java.util.concurrent.*;

public class PoolRace {
  static int count;

  public static void main(String[] arguments) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    for (int task = 0; task < 2; ++task) pool.submit(() -> ++count);
    pool.shutdown();
    pool.awaitTermination(Long.MAX_VALUE, TimeUnit.SECONDS);
    assert count == 2 : "an update was lost";
  }
}
