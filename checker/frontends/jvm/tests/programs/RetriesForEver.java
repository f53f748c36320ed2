// livelock: for ever
import java.util.concurrent.*;

public class RetriesForEver {
  public static void main(String[] arguments) throws Exception {
    CountDownLatch never = new CountDownLatch(1);
    while (!never.await(1, TimeUnit.SECONDS)) System.out.println("still waiting");
  }
}
