package aqs.standin;

import java.lang.Thread.State;
import java.lang.Thread.UncaughtExceptionHandler;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

class java_lang_Thread implements Runnable, Whole {
  private static final long CARRIER = Machine.offsetOf(Thread.class, "carrier");
  private static final long CARRIERS_TAKEN = Machine.offsetOf(Machine.class, "carriersTaken");
  private static final long LIVE_THREADS = Machine.offsetOf(Machine.class, "liveThreads");
  private static UncaughtExceptionHandler defaultHandler;
  /** To read a field of its own Thread would tell a thread apart from its twins. */
  private static boolean anyHasHandler;

  private final Runnable target;
  private final long tid;
  private String name;
  private boolean daemon;
  private int priorityAboveNormal;
  private UncaughtExceptionHandler handler;
  private int carrier;
  private boolean isInterruptedEarly;
  /** Only if Machine.locksThreads(). */
  private boolean hasEnded;
  // The JDK only looks these up, or clears them.
  int threadLocalRandomProbe;
  Object parkBlocker, threadLocals, inheritableThreadLocals, contextClassLoader,
      inheritedAccessControlContext;

  public java_lang_Thread() { this((Runnable) null); }
  public java_lang_Thread(String name) { this((Runnable) null, name); }
  public java_lang_Thread(ThreadGroup group, String name) { this(name); }
  public java_lang_Thread(ThreadGroup group, Runnable target) { this(target); }
  public java_lang_Thread(ThreadGroup group, Runnable target, String name) { this(target, name); }

  public java_lang_Thread(Runnable target) {
    this(target, "Thread-" + Machine.nextNumber("threadNames"));
  }

  public java_lang_Thread(ThreadGroup group, Runnable target, String name, long stack) {
    this(target, name);
  }

  public java_lang_Thread(
      ThreadGroup group, Runnable target, String name, long stack, boolean all) {
    this(target, name);
  }

  /** ForkJoinWorkerThread's, since JDK 19. */
  java_lang_Thread(
      ThreadGroup group, String name, int characteristics, Runnable target, long stack) {
    this(target, name);
  }

  public java_lang_Thread(Runnable target, String name) {
    this.target = target;
    this.name = name.toString();
    tid = Machine.nextNumber("threadIds") + 2;
    daemon = !Machine.isInPrelude() && currentThread().daemon;
  }

  public static native java_lang_Thread currentThread();
  static java_lang_Thread currentCarrierThread() { return currentThread(); }
  public static native boolean interrupted();
  public static native boolean holdsLock(Object monitor);
  public static void $yield() { onSpinWait(); }
  public static void onSpinWait() {
    if (Machine.isForUser()) Machine.passTime(0);
  }
  public static void dumpStack() {}

  public static void sleep(long millis) throws InterruptedException { sleep(millis, 0); }

  public static void sleep(Duration time) throws InterruptedException {
    sleep(Math.max(0, time.toMillis()));
  }

  /** Any thread may be held up for any time, so a sleep orders nothing. */
  public static void sleep(long millis, int extra) throws InterruptedException {
    long nanos = Machine.nanosOf(millis, extra);
    Machine.assume("a sleep makes no other thread go first");
    if (Machine.isKnown(nanos) && nanos >= Machine.A_YEAR) Waiter.sleepForEver();
    if (interrupted()) throw new InterruptedException("sleep interrupted");
    Machine.passTime(nanos);
  }

  public void run() {
    if (target != null) target.run();
  }

  public void start() {
    if (Machine.startInPrelude(this)) return;
    if (!Machine.locksThreads()) {
      startOnCarrier();
      return;
    }
    synchronized (this) { startOnCarrier(); }
  }

  private void startOnCarrier() {
    if (Machine.runsFromStart(this)) throw new IllegalThreadStateException();
    int number = Machine.carrierAfter(Machine.getAndAddInt(null, CARRIERS_TAKEN, 1));
    if (!Machine.compareAndSetInt(this, CARRIER, 0, number))
      throw new IllegalThreadStateException();
    if (!daemon) Machine.getAndAddInt(null, LIVE_THREADS, 1);
    Machine.CARRIED[number] = this;
    Machine.spawn(number);
  }

  void start(jdk_internal_vm_ThreadContainer container) { start(); }

  static void carry(int number) {
    java_lang_Thread thread = Machine.CARRIED[number];
    Machine.become(thread, thread.name);
    if (thread.isInterruptedEarly) Machine.interrupt(thread);
    live(thread, thread.daemon);
  }

  static void live(java_lang_Thread thread, boolean isDaemon) {
    if (isDaemon) Machine.replaceRoot(Machine.DAEMON, Thread.class);
    try {
      thread.run();
    } catch (Throwable thrown) {
      dispatch(currentThread(), thrown);
    }
    if (Machine.locksThreads()) {
      synchronized (currentThread()) {
        currentThread().hasEnded = true;
        currentThread().notifyAll();
      }
    }
    if (Machine.countsThreads() && !isDaemon && Machine.getAndAddInt(null, LIVE_THREADS, -1) == 1) {
      Machine.endProgram();
    }
    int unused = Machine.endings;
  }

  /** A handler that only prints would hide a failure, so an assertion is one whatever it does. */
  private static void dispatch(java_lang_Thread thread, Throwable thrown) {
    UncaughtExceptionHandler chosen =
        anyHasHandler && thread.handler != null ? thread.handler : defaultHandler;
    if (chosen == null || thrown instanceof AssertionError) Machine.uncaught(thrown);
    Machine.assume("an exception that goes to a handler of yours is no violation");
    try {
      chosen.uncaughtException((Thread) (Object) thread, thrown);
    } catch (Throwable again) {
      Machine.uncaught(again);
    }
  }

  public void interrupt() {
    if (Machine.interrupt(this) != Machine.UNSTARTED) return;
    isInterruptedEarly = true;
    Machine.interrupt(this);
  }

  public boolean isInterrupted() {
    // An audit may interrupt a call from outside, with a flag that only its thread can see.
    if (!Machine.runsProgram() && this == currentThread() || Machine.isAlone()) {
      boolean was = interrupted();
      if (was) Machine.interrupt(this);
      return was;
    }
    int answer = Machine.isInterrupted(this);
    return answer == Machine.UNSTARTED ? isInterruptedEarly : answer != 0;
  }

  public final boolean isAlive() {
    int ended = Machine.hasEnded(this);
    Machine.endings = 0;
    return ended == 0 && !(Machine.locksThreads() && hasEnded);
  }

  public State getState() {
    if (Machine.hasEnded(this) == Machine.UNSTARTED) return State.NEW;
    if (this == currentThread()) return State.RUNNABLE;
    if (!isAlive()) return State.TERMINATED;
    throw Machine.refuse("the checker cannot follow Thread.getState of a thread that is alive");
  }

  public final void join() throws InterruptedException { join(0, 0); }
  public final void join(long millis) throws InterruptedException { join(millis, 0); }

  public final boolean join(Duration time) throws InterruptedException {
    join(Math.max(1, time.toMillis()));
    return !isAlive();
  }

  public final void join(long millis, int nanos) throws InterruptedException {
    if (Machine.locksThreads()) {
      synchronized (this) {
        if (isAlive()) wait(millis, nanos);
        while (millis == 0 && nanos == 0 && isAlive()) wait();
      }
      return;
    }
    int end = Machine.join(this, Machine.limitOf(millis, nanos));
    if (end >= Machine.DONE) Machine.endings = 0;
    if (end == Machine.EARLY && interrupted()) throw new InterruptedException();
  }

  public final void setDaemon(boolean on) {
    if (Machine.runsFromStart(this) || carrier != 0) throw new IllegalThreadStateException();
    daemon = on;
  }

  public final boolean isDaemon() { return daemon; }
  public final boolean isVirtual() { return false; }
  public final String getName() { return name; }
  public final void setName(String name) { this.name = name.toString(); }
  public final int getPriority() { return Thread.NORM_PRIORITY + priorityAboveNormal; }
  public final void setPriority(int priority) {
    priorityAboveNormal = priority - Thread.NORM_PRIORITY;
  }
  public long getId() { return threadId(); }
  public final long threadId() { return Machine.runsProgram() ? tid : Machine.idOf(this); }
  public final ThreadGroup getThreadGroup() {
    return (ThreadGroup) (Object) java_lang_ThreadGroup.ONLY;
  }
  public ClassLoader getContextClassLoader() { return null; }
  public void setContextClassLoader(ClassLoader loader) {}
  public StackTraceElement[] getStackTrace() { return Text.noStack(); }
  public UncaughtExceptionHandler getUncaughtExceptionHandler() { return handler; }
  public static UncaughtExceptionHandler getDefaultUncaughtExceptionHandler() {
    return defaultHandler;
  }

  public void setUncaughtExceptionHandler(UncaughtExceptionHandler chosen) {
    anyHasHandler = true;
    handler = chosen;
  }

  public static void setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler chosen) {
    defaultHandler = chosen;
  }

  public String toString() { return "Thread[" + name + "," + getPriority() + ",main]"; }
}

/** Groups make no difference to anything that the checker follows. */
final class java_lang_ThreadGroup implements Whole {
  static final java_lang_ThreadGroup ONLY = new java_lang_ThreadGroup("main");

  private final String name;

  public java_lang_ThreadGroup(String name) {
    if (getClass() != java_lang_ThreadGroup.class)
      throw Machine.refuse("the checker cannot follow a subclass of ThreadGroup");
    this.name = name;
  }

  public java_lang_ThreadGroup(java_lang_ThreadGroup parent, String name) { this(name); }

  public String getName() { return name; }
  public java_lang_ThreadGroup getParent() { return null; }
}

class jdk_internal_vm_ThreadContainer implements Whole {}

final class jdk_internal_vm_SharedThreadContainer
    extends jdk_internal_vm_ThreadContainer implements Whole {
  public static jdk_internal_vm_SharedThreadContainer create(String name) {
    return new jdk_internal_vm_SharedThreadContainer();
  }

  public void start(Thread thread) { thread.start(); }
  public void close() {}
}

final class java_util_concurrent_locks_LockSupport {
  private java_util_concurrent_locks_LockSupport() {}

  public static void park() { Machine.park(Machine.FOREVER); }
  public static void park(Object blocker) { park(); }
  public static void parkNanos(Object blocker, long nanos) { parkNanos(nanos); }
  public static void parkUntil(Object blocker, long deadline) { parkUntil(deadline); }
  public static void setCurrentBlocker(Object blocker) {}
  static long getThreadId(Thread thread) { return Machine.idOf(thread); }

  public static void parkNanos(long nanos) {
    if (!Machine.isKnown(nanos) || nanos > 0) Machine.park(nanos);
  }

  public static void parkUntil(long deadline) {
    parkNanos(TimeUnit.MILLISECONDS.toNanos(deadline - System.currentTimeMillis()));
  }

  public static void unpark(Thread thread) {
    if (thread != null) Machine.unpark(thread);
  }
}

final class sun_misc_Unsafe {
  private static sun_misc_Unsafe theUnsafe;

  private sun_misc_Unsafe() {}

  public static sun_misc_Unsafe getUnsafe() { return theUnsafe; }
  public void unpark(Object thread) { LockSupport.unpark((Thread) thread); }
  public void park(boolean isDeadline, long time) {
    jdk_internal_misc_Unsafe.parkFor(isDeadline, time);
  }
}

final class jdk_internal_misc_Unsafe {
  private jdk_internal_misc_Unsafe() {}

  public void unpark(Object thread) { LockSupport.unpark((Thread) thread); }
  public void park(boolean isDeadline, long time) { parkFor(isDeadline, time); }

  static void parkFor(boolean isDeadline, long time) {
    if (isDeadline)
      LockSupport.parkUntil(time);
    else
      LockSupport.parkNanos(time == 0 ? Machine.FOREVER : time);
  }
}

class java_lang_ThreadLocal<T> implements Whole {
  public java_lang_ThreadLocal() {}

  public static <S> java_lang_ThreadLocal<S> withInitial(Supplier<? extends S> supplier) {
    return new SuppliedLocal<S>(supplier);
  }

  protected T initialValue() { return null; }

  @SuppressWarnings("unchecked")
  public T get() {
    Binding binding = (Binding) Machine.root(Machine.THREAD_LOCALS);
    while (binding != null && binding.key != this) binding = binding.next;
    if (binding != null) return (T) binding.value;
    T value = initialValue();
    bind(value);
    return value;
  }

  public void set(T value) { bind(value); }
  public void remove() { Machine.replaceRoot(Machine.THREAD_LOCALS, others()); }

  private void bind(T value) {
    if ((Object) this instanceof InheritableThreadLocal && Machine.runsProgram()) {
      throw Machine.refuse("the checker cannot follow an InheritableThreadLocal");
    }
    // What an initialiser binds belongs to whichever thread runs it.
    Thread.currentThread();
    Machine.replaceRoot(Machine.THREAD_LOCALS, new Binding(this, value, others()));
  }

  private Binding others() {
    return Binding.without((Binding) Machine.root(Machine.THREAD_LOCALS), this);
  }
}

final class SuppliedLocal<T> extends java_lang_ThreadLocal<T> {
  private final Supplier<? extends T> supplier;

  SuppliedLocal(Supplier<? extends T> supplier) { this.supplier = supplier; }

  protected T initialValue() { return supplier.get(); }
}

final class Binding {
  final Object key, value;
  final Binding next;

  Binding(Object key, Object value, Binding next) {
    this.key = key;
    this.value = value;
    this.next = next;
  }

  static Binding without(Binding list, Object key) {
    if (list == null) return null;
    return list.key == key ? list.next : new Binding(list.key, list.value, without(list.next, key));
  }
}
