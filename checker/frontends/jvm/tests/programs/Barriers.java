// verified
import java.util.concurrent.*;

public class Barriers {
  public static void main(String[] arguments) throws Exception {
    CyclicBarrier barrier = new CyclicBarrier(2);
    Phaser phaser = new Phaser(2);
    SynchronousQueue<Integer> handoff = new SynchronousQueue<>();
    ConcurrentMap<String, Integer> counts = new ConcurrentHashMap<>();
    FutureTask<Integer> other = new FutureTask<>(() -> {
      barrier.await();
      counts.merge("k", 1, Integer::sum);
      phaser.arriveAndAwaitAdvance();
      return handoff.take();
    });
    new Thread(other).start();
    barrier.await();
    counts.merge("k", 1, Integer::sum);
    phaser.arriveAndAwaitAdvance();
    handoff.put(counts.get("k"));
    assert other.get() == 2;
  }
}
