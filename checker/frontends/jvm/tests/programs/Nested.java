// exception: java.lang.NullPointerException
import java.util.concurrent.atomic.AtomicReference;

public class Nested {
  static final AtomicReference<int[]> BOX = new AtomicReference<>();

  public static void main(String[] arguments) {
    new Thread(() -> {
      for (int count = 0; count < 3; ++count) new Thread(() -> BOX.set(new int[] {1})).start();
      BOX.set(null);
    }).start();
    if (BOX.get() != null) System.out.println(BOX.get()[0]);
  }
}
