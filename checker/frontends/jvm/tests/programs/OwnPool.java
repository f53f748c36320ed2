// deadlock: pool-1-thread-1 waits in FutureTask.get()
import java.util.concurrent.*;

public class OwnPool {
  public static void main(String[] arguments) throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Future<Integer> outer = pool.submit(() -> pool.submit(() -> 1).get() + 1);
    System.out.println(outer.get());
    pool.shutdown();
  }
}
