// assertion: nobody calls get
import java.util.concurrent.FutureTask;

public class AssertsInATask {
  public static void main(String[] arguments) {
    new FutureTask<>(() -> { assert false : "nobody calls get"; }, null).run();
  }
}
