// assertion: it has said all, but has not ended
public class StillAlive {
  static volatile boolean done;

  public static void main(String[] arguments) {
    Thread thread = new Thread(() -> done = true);
    thread.start();
    if (done) assert !thread.isAlive() : "it has said all, but has not ended";
  }
}
