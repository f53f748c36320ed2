package aqs.jvm;

import aqs.jvm.Debuggee.Runner;
import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Location;
import com.sun.jdi.StackFrame;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VMDisconnectedException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Makes a JVM follow a plan, and reports whether it then does what the checker said. */
public final class Conductor {
  private static final long LONGEST_TURN_MILLIS = 30_000;
  /** A thread that waits this long is not merely waiting for the JVM. */
  private static final long BLOCKED_MILLIS = 100;
  private static final long HUNG_MILLIS = 1_500;

  /** The JVM did something else. */
  @SuppressWarnings("serial")
  private static final class Diverged extends Exception {
    Diverged(String how) { super(how); }
  }

  private final Path folder;
  private final Plan plan;
  private final Debuggee jvm;
  private final List<String> report = new ArrayList<>();

  private Conductor(Path folder) throws Exception {
    this.folder = folder;
    plan = new Plan(folder);
    jvm = new Debuggee(plan, folder);
  }

  public static void main(String[] arguments) throws Exception {
    Conductor conductor = new Conductor(Path.of(arguments[0]));
    List<String> report = conductor.report;
    try {
      conductor.conduct();
      report.add(0, "confirmed");
    } catch (Diverged diverged) {
      report.addAll(0, List.of("diverged", diverged.getMessage()));
      report.add("A debugger cannot force a random number, whom notify wakes, or most of what "
          + "depends on time.");
    }
    Files.write(conductor.folder.resolve("report"), report);
    conductor.jvm.process.destroyForcibly().waitFor();
    System.exit(0);
  }

  private void conduct() throws Exception {
    List<String> ending = plan.all("ending").get(0);
    String kind = ending.get(1);
    try {
      for (List<String> record : plan.records) {
        if (record.get(0).equals("turn")) giveTurn(record);
        if (record.get(0).equals("interrupt")) held(record.get(1)).thread.interrupt();
        if (record.get(0).equals("delay")) delay(Long.parseLong(record.get(1)));
      }
      if (kind.equals("deadlock") || kind.equals("lost-wakeup") || kind.equals("livelock")) {
        confirmHang();
      } else if (!plan.isScenario()) {
        confirmException(ending.get(2), ending.get(3).trim());
      } else if (runner(ending.get(2)).stack == null) {
        // Its calls may have taken no step at all.
        giveTurn(List.of("turn", ending.get(2), "may-block"));
      }
    } catch (VMDisconnectedException gone) {
      confirmEnd(ending);
    }
    confirmOutcomes();
  }

  private Runner runner(String thread) { return jvm.runners.get(Integer.valueOf(thread)); }
  private String nameOf(String thread) {
    return plan.all("thread").get(Integer.parseInt(thread)).get(2);
  }

  private static boolean hasEnded(Runner runner) {
    return runner.thread != null && runner.thread.status() == ThreadReference.THREAD_STATUS_ZOMBIE;
  }

  private static boolean isBlocked(Runner runner) {
    int status = runner.thread.status();
    return status == ThreadReference.THREAD_STATUS_WAIT
        || status == ThreadReference.THREAD_STATUS_MONITOR;
  }

  /** Whether the condition comes to hold, and holds for `steadyMillis`. */
  private boolean await(Callable<Boolean> condition, long steadyMillis, long limitMillis)
      throws Exception {
    long start = System.nanoTime();
    for (long since = start; System.nanoTime() - start < TimeUnit.MILLISECONDS.toNanos(limitMillis);
        jvm.pump()) {
      if (!condition.call())
        since = System.nanoTime();
      else if (System.nanoTime() - since >= TimeUnit.MILLISECONDS.toNanos(steadyMillis))
        return true;
    }
    return false;
  }

  private Runner held(String thread) throws Exception {
    Runner runner = runner(thread);
    if (!await(() -> runner.isHeld || hasEnded(runner), 0, LONGEST_TURN_MILLIS)) {
      throw new Diverged(nameOf(thread) + " was not started");
    }
    return runner;
  }

  private void giveTurn(List<String> turn) throws Exception {
    Runner runner = held(turn.get(1));
    runner.stack = turn.size() > 3 ? turn.get(3) : null;
    runner.visit = turn.size() > 3 ? Integer.parseInt(turn.get(4)) : 0;
    if (runner.hasArrived() || hasEnded(runner)) return;
    runner.isHeld = false;
    runner.thread.resume();
    boolean mayBlock = turn.get(2).equals("may-block");
    long[] blockedSince = {System.nanoTime()};
    boolean stopped = await(() -> {
      if (runner.isHeld || hasEnded(runner)) return true;
      if (!isBlocked(runner)) blockedSince[0] = System.nanoTime();
      return mayBlock
          && System.nanoTime() - blockedSince[0] > TimeUnit.MILLISECONDS.toNanos(BLOCKED_MILLIS);
    }, 0, runner.stack == null ? HUNG_MILLIS * 4 : LONGEST_TURN_MILLIS);
    if (runner.stack != null && !runner.isHeld && (!stopped || hasEnded(runner))) {
      String[] frames = runner.stack.split("\n");
      String[] place = frames[frames.length - 1].split(" ");
      throw new Diverged(
          nameOf(turn.get(1)) + " did not come to its next step, in " + place[0] + "." + place[1]);
    }
    if (!runner.isHeld && !hasEnded(runner)) {
      runner.thread.suspend();
      runner.isHeld = true;
    }
  }

  /** A reading of the clock that is no deadline has no known length. */
  private void delay(long nanos) throws Exception {
    long millis = TimeUnit.NANOSECONDS.toMillis(nanos) + 10;
    await(() -> false, 0, nanos <= 0 || millis > LONGEST_TURN_MILLIS ? 1_100 : millis);
  }

  private void setFree(Runner runner) {
    runner.isFree = true;
    if (runner.isHeld && !hasEnded(runner)) runner.thread.resume();
    runner.isHeld = false;
  }

  private void confirmHang() throws Exception {
    jvm.runners.values().forEach(this::setFree);
    List<List<String>> hung = plan.all("thread");
    hung.removeIf(thread -> thread.get(3).equals("free"));
    boolean hangs = await(()
                              -> hung.stream().allMatch(thread -> {
      Runner runner = runner(thread.get(1));
      return runner.thread != null
          && (thread.get(3).equals("spins") ? !hasEnded(runner) : isBlocked(runner));
    }),
        HUNG_MILLIS, 4 * HUNG_MILLIS);
    if (!hangs) throw new Diverged("after the last step, the threads went on");
    report.add("Left to itself after the last step, the JVM hangs.");
    for (List<String> thread : hung) {
      ThreadReference reference = runner(thread.get(1)).thread;
      reference.suspend();
      report.add(thread.get(2) + (thread.get(3).equals("spins") ? " does not end" : " is blocked"));
      for (StackFrame frame : reference.frames()) {
        Location place = frame.location();
        String type = place.declaringType().name();
        if (type.contains("reflect.") || type.startsWith("aqs.jvm.") || type.contains("/")) break;
        report.add("  at " + type + "." + place.method().name() + "(" + sourceOf(place) + ")");
      }
    }
  }

  private static String sourceOf(Location place) {
    try {
      return place.method().isNative() ? "Native Method"
                                       : place.sourceName() + ":" + place.lineNumber();
    } catch (AbsentInformationException absent) {
      return "Unknown Source";
    }
  }

  private void confirmException(String thread, String exception) throws Exception {
    Runner runner = held(thread);
    setFree(runner);
    await(() -> runner.uncaught != null || hasEnded(runner), 0, LONGEST_TURN_MILLIS);
    if (!exception.equals(runner.uncaught))
      throw new Diverged(nameOf(thread) + " did not end with " + exception);
    report.add(nameOf(thread) + " ends with " + exception + ".");
  }

  private void confirmEnd(List<String> ending) throws Exception {
    int status = jvm.process.waitFor();
    String exception = ending.get(3).trim();
    if (exception.equals(runner(ending.get(2)).uncaught)) {
      report.add(nameOf(ending.get(2)) + " ends with " + exception + ".");
    } else if (status != 0 && ending.get(1).equals("assertion")
        && runner(ending.get(2)).uncaught == null && runner("0").thread != null) {
      report.add("The JVM exits with status " + status + ".");
    } else {
      List<String> output =
          Files.readAllLines(folder.resolve("output"), StandardCharsets.ISO_8859_1);
      report.addAll(output.subList(Math.max(0, output.size() - 10), output.size()));
      throw new Diverged("the JVM exited, with status " + status);
    }
  }

  private void confirmOutcomes() throws Exception {
    List<List<String>> calls = plan.all("call");
    for (int index = 0; index < calls.size(); ++index) {
      List<String> call = calls.get(index);
      if (call.get(2).equals("unfinished")) continue;
      Path file = folder.resolve("outcome" + index);
      String outcome = Files.exists(file) ? Files.readString(file) : "has not ended";
      String text = nameOf(call.get(1)) + "'s " + call.get(5).split(" ")[1] + "("
          + String.join(", ", call.subList(6, call.size())) + ") ";
      if (!outcome.startsWith(call.get(2))
          || (call.get(2).contains(" ") && !outcome.equals(call.get(2)))) {
        throw new Diverged(text + outcome + ", where in the trace it " + call.get(2));
      }
      report.add(text + outcome);
    }
  }
}
