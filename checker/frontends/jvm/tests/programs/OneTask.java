// verified
import java.util.concurrent.*;

public class OneTask {
  public static void main(String[] arguments) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    assert pool.submit(() -> 1).get() == 1;
    pool.shutdown();
  }
}
