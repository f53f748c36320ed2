package aqs.standin;

/** Marks a stand-in that replaces a whole class. machine/class_loader.hpp has the rules. */
interface Whole {}

/** What the interpreter does for the stand-ins. Their fields are left out of traces. */
final class Machine {
  /** A duration, in nanoseconds, that never runs out. */
  static final long FOREVER = Long.MAX_VALUE;
  /** As kForever: nor does one this long. */
  static final long A_YEAR = 1L << 55;
  /** How a wait ends. */
  static final int DONE = 0, TIMED_OUT = 1, EARLY = 2;
  /** What the methods that take a thread return if it has not been started. */
  static final int UNSTARTED = -1;
  /** What each thread has one of. */
  static final int THREAD_LOCALS = 0, THROWN_BY_HOOK = 1, DAEMON = 2;
  /** The number that stands for a null result. */
  static final long NULL = Integer.MIN_VALUE;

  /** By the number of the checked thread that runs it. */
  static final java_lang_Thread[] CARRIED = new java_lang_Thread[16];
  static int carriersTaken, threadIds, threadNames;
  /** Those that are no daemons, if countsThreads(). */
  static int liveThreads;
  /** A thread reads this as it ends, and whoever has looked for that writes it. */
  static int endings;

  static native boolean choose();
  static native long unknownLong();
  static native boolean isKnown(long number);
  /** Whether the innermost caller that is no stand-in is the user's. */
  static native boolean isForUser();
  static native void assume(String assumption);
  static native Error refuse(String cause);
  static native int noteThrow();

  static native boolean isAlone();
  static native boolean isInPrelude();
  static native boolean runsProgram();
  static native boolean countsThreads();
  static native boolean locksThreads();
  static native boolean runsFromStart(Object thread);
  static native boolean startInPrelude(Object thread);
  static native int carrierAfter(int taken);
  static native void spawn(int carrier);
  static native void become(Object thread, String name);
  static native int nextNumber(String counter);
  static native long idOf(Object thread);
  static native void uncaught(Throwable thrown);
  static native int unpark(Object thread);
  static native int interrupt(Object thread);
  static native int isInterrupted(Object thread);
  static native int hasEnded(Object thread);
  static native int join(java_lang_Thread thread, long nanos);
  static native void park(long nanos);
  static native void passTime(long nanos);
  static native void halt();
  static native Object root(int which);
  static native Object replaceRoot(int which, Object value);

  /** 0 if there is no such field. */
  static native long offsetOf(Class<?> type, String field);
  static native Class<?> typeOf(Class<?> type, String field);
  static native Class<?> declarerOf(Class<?> type, String field);

  // These are known by their names, as Unsafe's are.
  static native int getIntVolatile(Object holder, long offset);
  static native long getLongVolatile(Object holder, long offset);
  static native boolean getBooleanVolatile(Object holder, long offset);
  static native Object getReferenceVolatile(Object holder, long offset);
  static native void putIntVolatile(Object holder, long offset, int value);
  static native void putLongVolatile(Object holder, long offset, long value);
  static native void putBooleanVolatile(Object holder, long offset, boolean value);
  static native void putReferenceVolatile(Object holder, long offset, Object value);
  static native boolean compareAndSetInt(Object holder, long offset, int expected, int value);
  static native boolean compareAndSetLong(Object holder, long offset, long expected, long value);
  static native boolean compareAndSetReference(
      Object holder, long offset, Object expected, Object value);
  static native int getAndAddInt(Object holder, long offset, int addend);
  static native long getAndAddLong(Object holder, long offset, long addend);

  /** Such a thread is never stuck, so nobody else's sleep is a hang. */
  static void endProgram() {
    for (;;) halt();
  }

  static long nanosOf(long millis, int nanos) {
    if (!isKnown(millis)) return millis;
    if (millis < 0 || nanos < 0 || nanos > 999999) {
      throw new IllegalArgumentException("the timeout is out of range");
    }
    return millis >= FOREVER / 1000000 ? FOREVER : millis * 1000000 + nanos;
  }

  /** Of `wait` and `join`, where 0 is no limit. */
  static long limitOf(long millis, int nanos) {
    long limit = nanosOf(millis, nanos);
    return isKnown(limit) && limit == 0 ? FOREVER : limit;
  }

  // For the adapters of audited methods.

  static String textOf(long number) { return Long.toString(number).intern(); }
  static Object constantOf(long ordinal, Class<?> type) {
    return type.getEnumConstants()[(int) ordinal];
  }
  static long isCaller(Thread thread) { return thread == Thread.currentThread() ? 1 : 0; }

  /** An audited method's result. */
  static long numberOf(Object result) {
    if (result == null) return NULL;
    if (result instanceof Integer || result instanceof Long) return ((Number) result).longValue();
    if (result instanceof Boolean) return (Boolean) result ? 1 : 0;
    if (result instanceof Enum) return ((Enum<?>) result).ordinal();
    if (result instanceof String && ((String) result).length() == 1) return result.hashCode() - '0';
    if (result instanceof String || result instanceof Character || result instanceof Short
        || result instanceof Byte || result instanceof Float || result instanceof Double) {
      return result.hashCode();
    }
    assume("two objects of one class are the same result, unless they are numbers or strings");
    return result.getClass().getName().hashCode();
  }
}

/** The exceptions that instructions throw. */
final class Faults {
  static void nullPointer() { throw new NullPointerException(); }
  static void divisionByZero() { throw new ArithmeticException("/ by zero"); }
  static void badCast() { throw new ClassCastException(); }
  static void arrayStore() { throw new ArrayStoreException(); }
  static void negativeSize(int size) { throw new NegativeArraySizeException("" + size); }
  static void notOwner() { throw new IllegalMonitorStateException("current thread is not owner"); }
  static void notCloneable() throws Exception { throw new CloneNotSupportedException(); }

  static void badIndex(int index, int length) {
    throw new ArrayIndexOutOfBoundsException(
        "Index " + index + " out of bounds for length " + length);
  }
}

/** For a class whose initialiser uses what threads share. */
final class Initialisation {
  private static final int FRESH = 0, BEGUN = 1, FAILED = 2;

  private int guardedState;

  static native Initialisation pendingFor(Class<?> type);
  static native Class<?> initialisedBefore(Class<?> type, int index);
  static native void runInitialiser(Class<?> type);
  static native void allowUse(Class<?> type, boolean isAllowed);
  static native void noteInitialised(Class<?> type);

  static void ensure(Class<?> type) {
    Initialisation pending = pendingFor(type);
    if (pending != null) pending.run(type);
  }

  void run(Class<?> type) {
    synchronized (this) {
      int state = guardedState;
      if (state == FAILED) {
        throw new NoClassDefFoundError("Could not initialize class " + type.getName());
      }
      allowUse(type, true);
      if (state != FRESH) return;
      guardedState = BEGUN;
      try {
        Class<?> above;
        for (int index = 0; (above = initialisedBefore(type, index)) != null; ++index)
          ensure(above);
        runInitialiser(type);
      } catch (Throwable thrown) {
        guardedState = FAILED;
        allowUse(type, false);
        throw thrown instanceof Error ? (Error) thrown : new ExceptionInInitializerError(thrown);
      }
    }
    noteInitialised(type);
  }
}
