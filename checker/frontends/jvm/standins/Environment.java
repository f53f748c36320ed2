package aqs.standin;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.security.AccessControlContext;
import java.security.PrivilegedAction;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.util.Properties;
import java.util.Random;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicLong;

final class java_lang_System {
  private java_lang_System() {}

  public static String getProperty(String key) { return getProperty(key, null); }
  public static String getenv(String key) { return getProperty(key, null); }
  public static String lineSeparator() { return "\n"; }
  public static void gc() { Machine.assume("the collector clears no weak reference"); }
  public static void exit(int status) { Runtime.getRuntime().exit(status); }

  /** The JDK insists on a few. */
  public static Properties getProperties() {
    if (Machine.isForUser()) throw Machine.refuse("the checker cannot follow System.getProperties");
    return new NoProperties();
  }

  public static String getProperty(String key, String otherwise) {
    if (Machine.isForUser()) Machine.assume("no system property or environment variable is set");
    return otherwise;
  }
}

@SuppressWarnings("serial")
final class NoProperties extends Properties {
  @Override
  public String getProperty(String key, String otherwise) {
    return otherwise;
  }

  @Override
  public String getProperty(String key) {
    return key.endsWith(".encoding")                                       ? "UTF-8"
        : key.startsWith("user.language") || key.startsWith("user.region") ? null
                                                                           : "";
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
    if (status != 0)
      Machine.uncaught(new AssertionError("the program exits with status " + status));
    Machine.assume("a thread that is blocked when the program calls exit is no hang");
    Machine.endProgram();
  }
}

@SuppressWarnings("all")
final class java_security_AccessController {
  private java_security_AccessController() {}

  public static Object doPrivileged(PrivilegedAction<?> action) { return action.run(); }
  public static Object doPrivileged(PrivilegedAction<?> action, AccessControlContext context) {
    return action.run();
  }

  public static Object doPrivileged(PrivilegedExceptionAction<?> action)
      throws PrivilegedActionException {
    try {
      return action.run();
    } catch (RuntimeException unchecked) {
      throw unchecked;
    } catch (Exception checked) {
      throw new PrivilegedActionException(checked);
    }
  }
}

/** Nothing is ever collected, so an action runs only when it is asked to. */
final class java_lang_ref_Cleaner implements Whole {
  public static java_lang_ref_Cleaner create() { return new java_lang_ref_Cleaner(); }

  public java_lang_ref_Cleaner$Cleanable register(Object object, Runnable action) {
    AtomicLong runs = new AtomicLong();
    return () -> {
      if (runs.compareAndSet(0, 1)) action.run();
    };
  }
}

interface java_lang_ref_Cleaner$Cleanable extends Whole {
  void clean();
}

final class jdk_internal_ref_CleanerFactory implements Whole {
  public static java_lang_ref_Cleaner cleaner() { return java_lang_ref_Cleaner.create(); }
}

/** The JDK's own shifts the clock to the far end of its range. */
final class java_util_concurrent_DelayScheduler {
  private java_util_concurrent_DelayScheduler() {}

  static long now() { return System.nanoTime(); }
}

final class java_util_Date {
  private java_util_Date() {}

  public String toString() { return Text.unknown(); }
}

final class java_util_TimeZone {
  private java_util_TimeZone() {}

  static TimeZone getDefaultRef() { throw Machine.refuse("the checker has no time zone"); }
}

final class java_nio_charset_Charset {
  private java_nio_charset_Charset() {}

  public static Charset defaultCharset() { return StandardCharsets.UTF_8; }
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

  protected int next(int bits) { return hasNoSeed ? (int) Chance.any() : original$next(bits); }
  public int nextInt(int bound) {
    return hasNoSeed ? Chance.below(bound) : original$nextInt(bound);
  }
  public boolean nextBoolean() { return hasNoSeed ? Machine.choose() : original$nextBoolean(); }
}

final class Chance {
  private static final int MOST_CHOICES = 16;

  static long any() {
    Machine.assume("a random number of over 16 values does no harm as a divisor or a timeout");
    return Machine.unknownLong();
  }

  static int below(int bound) {
    if (bound <= 0) throw new IllegalArgumentException("bound must be positive");
    if (bound > MOST_CHOICES) return (int) Chance.any();
    int number = 0;
    while (number + 1 < bound && Machine.choose()) ++number;
    return number;
  }
}

@SuppressWarnings("serial")
final class java_util_concurrent_ThreadLocalRandom extends Random implements Whole {
  private static final java_util_concurrent_ThreadLocalRandom ONLY =
      new java_util_concurrent_ThreadLocalRandom();

  public static java_util_concurrent_ThreadLocalRandom current() { return ONLY; }

  public int nextInt(int least, int bound) { return least + Chance.below(bound - least); }
  public long nextLong(long bound) { return Chance.any(); }
  public long nextLong(long least, long bound) { return Chance.any(); }
  public double nextDouble(double bound) { return nextDouble(); }
  public double nextDouble(double least, double bound) { return nextDouble(); }

  // The JDK uses these only to spread threads over stripes and levels.
  static void localInit() {}
  static int getProbe() { return 1; }
  static int advanceProbe(int probe) { return probe % 4 + 1; }
  static int nextSecondarySeed() { return 1; }
  static void eraseThreadLocals(Thread thread) {}
  @SuppressWarnings("all")
  static void setInheritedAccessControlContext(Thread thread, AccessControlContext context) {}
}

abstract class java_util_concurrent_atomic_Striped64 {
  private java_util_concurrent_atomic_Striped64() {}

  static int getProbe() { return java_util_concurrent_ThreadLocalRandom.getProbe(); }
  static int advanceProbe(int probe) {
    return java_util_concurrent_ThreadLocalRandom.advanceProbe(probe);
  }
}
