// assertion: AssertionError
public class LostUpdate {
  static int count;

  public static void main(String[] arguments) throws Exception {
    Thread[] threads = new Thread[3];
    for (int index = 0; index < threads.length; ++index) {
      threads[index] = new Thread(() -> {
        ++count;
      });
      threads[index].start();
    }
    for (Thread thread : threads) thread.join();
    assert count == threads.length;
  }
}
