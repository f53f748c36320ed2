// deadlock: main waits in Object.wait()
public class WaitsForNoTime {
  public static void main(String[] arguments) throws Exception {
    long end = System.currentTimeMillis() + 50;
    synchronized (arguments) {
      for (long left; (left = end - System.currentTimeMillis()) >= 0; ) arguments.wait(left);
    }
  }
}
