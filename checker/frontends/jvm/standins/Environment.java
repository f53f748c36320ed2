package aqs.standin;

import java.security.AccessControlContext;
import java.security.PrivilegedAction;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;

final class java_lang_System {
  private java_lang_System() {}

  public static String getProperty(String key) { return getProperty(key, null); }
  public static String getenv(String key) { return getProperty(key, null); }
  public static String lineSeparator() { return "\n"; }
  public static void exit(int status) { Runtime.getRuntime().exit(status); }

  public static String getProperty(String key, String otherwise) {
    if (Machine.isForUser()) Machine.assume("no system property or environment variable is set");
    return otherwise;
  }
}

final class java_lang_Runtime {
  private java_lang_Runtime() {}

  /** With one, the JDK's classes sleep where they would otherwise spin for hundreds of steps. */
  public int availableProcessors() {
    Machine.assume("the program is told of two processors, and the JDK of one");
    return Machine.isForUser() ? 2 : 1;
  }

  public void halt(int status) { exit(status); }

  public void exit(int status) {
    if (!Machine.runsProgram()) throw Machine.refuse("the class ends the process");
    if (status != 0) Machine.uncaught(new AssertionError("the program exits with status " + status));
    Machine.endProgram();
  }
}

@SuppressWarnings("all")
final class java_security_AccessController {
  private java_security_AccessController() {}

  public static Object doPrivileged(PrivilegedAction<?> action) { return action.run(); }
  public static Object doPrivileged(PrivilegedAction<?> action, AccessControlContext context) { return action.run(); }

  public static Object doPrivileged(PrivilegedExceptionAction<?> action) throws PrivilegedActionException {
    try {
      return action.run();
    } catch (RuntimeException unchecked) {
      throw unchecked;
    } catch (Exception checked) {
      throw new PrivilegedActionException(checked);
    }
  }
}

/** One with no seed gives every number: a few as choices, and more as a number with no value. */
abstract class java_util_Random {
  private final boolean hasNoSeed;
  private final AtomicLong seed;

  public java_util_Random() {
    hasNoSeed = true;
    seed = new AtomicLong();
  }

  abstract int original$next(int bits);
  abstract int original$nextInt(int bound);
  abstract boolean original$nextBoolean();

  protected int next(int bits) { return hasNoSeed ? (int) Machine.unknownLong() : original$next(bits); }
  public int nextInt(int bound) { return hasNoSeed ? Chance.below(bound) : original$nextInt(bound); }
  public boolean nextBoolean() { return hasNoSeed ? Machine.choose() : original$nextBoolean(); }
}

final class Chance {
  private static final int MOST_CHOICES = 8;

  static int below(int bound) {
    if (bound <= 0) throw new IllegalArgumentException("bound must be positive");
    if (bound > MOST_CHOICES) return (int) Machine.unknownLong();
    int number = 0;
    while (number + 1 < bound && Machine.choose()) ++number;
    return number;
  }
}

@SuppressWarnings("serial")
final class java_util_concurrent_ThreadLocalRandom extends Random implements Whole {
  private static final java_util_concurrent_ThreadLocalRandom ONLY = new java_util_concurrent_ThreadLocalRandom();

  public static java_util_concurrent_ThreadLocalRandom current() { return ONLY; }

  public int nextInt(int least, int bound) { return least + Chance.below(bound - least); }
  public long nextLong(long bound) { return Machine.unknownLong(); }
  public long nextLong(long least, long bound) { return Machine.unknownLong(); }
  public double nextDouble(double bound) { return nextDouble(); }
  public double nextDouble(double least, double bound) { return nextDouble(); }

  // The JDK uses these only to spread threads over stripes and levels.
  static void localInit() {}
  static int getProbe() { return 1; }
  static int advanceProbe(int probe) { return probe % 4 + 1; }
  static int nextSecondarySeed() { return 1; }
  static void eraseThreadLocals(Thread thread) {}
}

abstract class java_util_concurrent_atomic_Striped64 {
  private java_util_concurrent_atomic_Striped64() {}

  static int getProbe() { return java_util_concurrent_ThreadLocalRandom.getProbe(); }
  static int advanceProbe(int probe) { return java_util_concurrent_ThreadLocalRandom.advanceProbe(probe); }
}
