// livelock: which no thread is left to change
public class PollsUnderLock {
  volatile boolean done;

  synchronized void await() { while (!done) Thread.yield(); }
  synchronized void finish() { done = true; }

  public static void main(String[] arguments) {
    PollsUnderLock it = new PollsUnderLock();
    new Thread(it::finish).start();
    it.await();
  }
}
