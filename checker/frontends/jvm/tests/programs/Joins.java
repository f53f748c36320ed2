// verified
import java.util.concurrent.*;

public class Joins {
  public static void main(String[] arguments) throws Exception {
    assert new ForkJoinPool(1).submit(() -> 1).get() == 1;
  }
}
