// verified
import java.util.concurrent.*;

public class Futures {
  public static void main(String[] arguments) throws Exception {
    CompletableFuture<Integer> first = CompletableFuture.supplyAsync(() -> 1);
    assert first.thenApply(n -> n + 1).join() == 2;
  }
}
