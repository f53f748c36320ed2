// exception: java.util.concurrent.TimeoutException
import java.util.concurrent.*;

public class TimeRunsOut {
  public static void main(String[] arguments) throws Exception {
    FutureTask<Integer> task = new FutureTask<>(() -> 1);
    new Thread(task).start();
    task.get(200, TimeUnit.MILLISECONDS);
  }
}
