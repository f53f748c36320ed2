// Uses the JDK as reproducers do. It ends by throwing what it computed.
import java.math.BigInteger;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
import java.util.stream.*;

public class Library {
  enum Colour { RED, GREEN { @Override int worth() { return 2; } }; int worth() { return 1; } }

  static final StringBuilder OUT = new StringBuilder();
  static final AtomicIntegerFieldUpdater<Library> COUNT = AtomicIntegerFieldUpdater.newUpdater(Library.class, "count");
  volatile int count;

  static class Early { static final int VALUE = note("early"); }
  static class Late extends Early { static int value = note("late"); }
  static class Broken { static int value = 1 / (OUT.length() * 0); }

  static int note(Object value) { return OUT.append(value).append('|').length() * 0; }

  static void text() {
    note("a" + 1 + 'c' + 2L + true + null + 1.5 + 2.5f + Colour.RED + "\u20ac");
    note(String.format("%s-%d%%", "x", 4) + " Hi ".trim().toUpperCase() + "a,b".split(",")[1]);
    note(String.join("/", "p", "q").indexOf('q') + Integer.toHexString(-2) + Long.parseLong("-77"));
    switch ("b" + note("")) { case "b0": note("matched"); break; default: note("missed"); }
    note(new String("s") == "s");
    note(new String("s").intern() == "s");
    note(BigInteger.valueOf(7).pow(30));
    note(Math.sqrt(2) + " " + Math.floorMod(-7, 3) + " " + new Random(5).nextInt(100));
  }

  static void collections() {
    List<Integer> list = new ArrayList<>(Arrays.asList(5, 300, 1));
    Collections.sort(list, Comparator.reverseOrder());
    list.remove(1);
    note(list);
    Map<String, Integer> map = new HashMap<>();
    for (int key = 0; key < 40; ++key) map.merge("k" + key % 15, key, Integer::sum);
    note(map);
    note(new TreeMap<>(map).firstEntry());
    note(new EnumMap<>(Collections.singletonMap(Colour.valueOf("GREEN"), Colour.GREEN.worth())));
    note(new LinkedList<>(new LinkedHashSet<>(new ArrayDeque<>(new PriorityQueue<>(list)))));
    note(IntStream.range(0, 6).filter(n -> n % 2 == 1).mapToObj(n -> "n" + n).collect(Collectors.joining()));
    Supplier<List<String>> maker = ArrayList::new;
    ToLongFunction<Integer> widen = Integer::intValue;
    note(Optional.of(maker.get()).map(List::size).get() + widen.applyAsLong(3));
  }

  static void concurrent() throws Exception {
    ConcurrentMap<Integer, String> map = new ConcurrentHashMap<>();
    for (int key = 0; key < 20; ++key) map.computeIfAbsent(key, String::valueOf);
    note(map + " " + new ConcurrentSkipListMap<>(map).lastKey() + new CopyOnWriteArrayList<>(map.values()).get(3));
    for (Queue<Integer> queue : Arrays.<Queue<Integer>>asList(new ArrayBlockingQueue<>(2),
        new LinkedBlockingQueue<>(2), new LinkedBlockingDeque<>(), new PriorityBlockingQueue<>(),
        new ConcurrentLinkedQueue<>(), new LinkedTransferQueue<>(), new SynchronousQueue<>())) {
      note("" + queue.offer(3) + queue.offer(2) + queue.offer(1) + queue.poll() + queue.size());
    }
    LongAdder adder = new LongAdder();
    adder.add(COUNT.addAndGet(new Library(), 4) + new AtomicLong(3).incrementAndGet());
    note(adder + " " + new AtomicIntegerArray(2).addAndGet(1, 6) + new AtomicBoolean().compareAndSet(false, true));
    note(new AtomicStampedReference<>("a", 1).compareAndSet("a", "b", 1, 2) + "" + new AtomicReferenceArray<>(1).getAndSet(0, 1));
    ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    lock.readLock().lock();
    note(lock.writeLock().tryLock() + " " + lock.getReadHoldCount() + new StampedLock().tryWriteLock());
    note(new Semaphore(0).tryAcquire(1, TimeUnit.MILLISECONDS) + " " + new Phaser(1).arriveAndAwaitAdvance());
    note(CompletableFuture.completedFuture(2).thenApply(n -> n * 2).get());
    ThreadLocal<Integer> local = ThreadLocal.withInitial(() -> 4);
    local.set(local.get() + 1);
    note(local.get() + Thread.currentThread().getName());
    Thread.currentThread().interrupt();
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException interrupted) {
      note(Thread.interrupted());
    }
  }

  static void initialisers() {
    note(Late.value);
    for (int attempt = 0; attempt < 2; ++attempt) {
      try (AutoCloseable resource = () -> note("closed")) {
        note(Broken.value);
      } catch (Throwable thrown) {
        note(thrown.getClass().getSimpleName());
      }
    }
  }

  public static void main(String[] arguments) throws Exception {
    text();
    collections();
    initialisers();
    concurrent();
    throw new Error(OUT.toString());
  }
}
