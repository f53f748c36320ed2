package aqs.jvm;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.Location;
import com.sun.jdi.Method;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StackFrame;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.ThreadStartEvent;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequest;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** A JVM under the debugger. Each of the plan's threads stands still until it is told to run. */
final class Debuggee {
  private static final String LOOPBACK = "127.0.0.1";

  /** One of the plan's threads. */
  static final class Runner {
    ThreadReference thread;
    boolean isHeld;
    /** Whether the plan is over for it. */
    boolean isFree;
    /** Where it is to stop. */
    String stack;
    int visit;
    final Map<String, Integer> visits = new HashMap<>();
    String uncaught;

    boolean hasArrived() { return stack != null && visits.getOrDefault(stack, 0) >= visit; }
  }

  final Process process;
  final Map<Integer, Runner> runners = new HashMap<>();
  private final VirtualMachine vm;
  private final Plan plan;
  private final Set<String> methods = new HashSet<>();
  /** By class: "name descriptor index". */
  private final Map<String, Set<String>> breakpoints = new HashMap<>();
  private final Queue<Integer> unstarted = new ArrayDeque<>();
  private final Map<ThreadReference, Runner> byThread = new HashMap<>();

  Debuggee(Plan plan, Path folder) throws Exception {
    this.plan = plan;
    for (List<String> method : plan.all("method")) methods.add(method.get(1));
    for (List<String> start : plan.all("starts")) unstarted.add(Integer.valueOf(start.get(1)));
    for (int index : unstarted) runners.put(index, new Runner());
    for (List<String> turn : plan.all("turn")) {
      if (turn.size() <= 3) continue;
      String[] frames = turn.get(3).split("\n");
      String[] place = frames[frames.length - 1].split(" ", 2);
      breakpoints.computeIfAbsent(place[0], name -> new HashSet<>()).add(place[1]);
    }

    if (plan.all("ending").get(0).get(1).equals("assertion"))
      breakpoints.putIfAbsent(AssertionError.class.getName(), Set.of());

    ListeningConnector listener =
        Bootstrap.virtualMachineManager()
            .listeningConnectors()
            .stream()
            .filter(connector -> connector.name().equals("com.sun.jdi.SocketListen"))
            .findAny()
            .orElseThrow();
    Map<String, Connector.Argument> settings = listener.defaultArguments();
    settings.get("localAddress").setValue(LOOPBACK);
    settings.get("port").setValue("0");
    settings.get("timeout").setValue("60000");
    String address = listener.startListening(settings);
    process = launch(address.substring(address.lastIndexOf(':') + 1), folder);
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    vm = listener.accept(settings);
    listener.stopListening(settings);

    // A scenario's objects are made before anything is counted.
    ClassPrepareRequest prepared = vm.eventRequestManager().createClassPrepareRequest();
    prepared.addClassFilter(
        plan.isScenario() ? Client.class.getName() : plan.all("main").get(0).get(1));
    watch(prepared, "first");
  }

  private Process launch(String port, Path folder) throws Exception {
    List<String> entries = new ArrayList<>();
    for (List<String> entry : plan.all("path")) entries.add(entry.get(1));
    List<String> command = new ArrayList<>(List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-agentlib:jdwp=transport=dt_socket,server=n,suspend=y,address=" + LOOPBACK + ":" + port,
        "-ea", "-XX:ActiveProcessorCount=1", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1",
        "--add-opens=java.base/java.util.concurrent=ALL-UNNAMED",
        "--add-opens=java.base/java.util.concurrent.locks=ALL-UNNAMED", "-cp",
        String.join(File.pathSeparator, entries)));
    if (plan.isScenario()) {
      command.addAll(List.of(Client.class.getName(), folder.toString()));
    } else {
      String main = plan.all("main").get(0).get(1);
      if (main.startsWith("-") || main.startsWith("@"))
        throw new IllegalArgumentException("java cannot run a class named " + main);
      command.add(main);
    }
    return new ProcessBuilder(command)
        .redirectInput(new File("/dev/null"))
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("output").toFile())
        .start();
  }

  private static void watch(EventRequest request, String purpose) {
    request.putProperty("purpose", purpose);
    request.setSuspendPolicy(EventRequest.SUSPEND_EVENT_THREAD);
    request.enable();
  }

  private void breakAt(Location location, String purpose) {
    watch(vm.eventRequestManager().createBreakpointRequest(location), purpose);
  }

  /** Waits a moment for events, and deals with them. */
  void pump() throws Exception {
    EventSet events = vm.eventQueue().remove(5);
    if (events == null) return;
    boolean holds = false;
    for (Event event : events) {
      if (event.request() != null)
        holds |= handle(event, (String) event.request().getProperty("purpose"));
    }
    if (!holds) events.resume();
  }

  /** Returns whether its thread is to stay where it is. */
  private boolean handle(Event event, String purpose) throws IncompatibleThreadStateException {
    if (event instanceof ClassPrepareEvent) {
      ClassPrepareEvent prepared = (ClassPrepareEvent) event;
      if (purpose.equals("points")) {
        addBreakpoints(prepared.referenceType());
      } else if (plan.isScenario()) {
        breakAt(prepared.referenceType().methodsByName("startAll").get(0).location(), "first");
      } else {
        takeOver();
        adopt(prepared.thread());
        return runners.get(0).isHeld = true;
      }
      return false;
    }
    if (event instanceof ThreadStartEvent) {
      Runner runner = byThread.get(((ThreadStartEvent) event).thread());
      return runner != null && !runner.isFree && (runner.isHeld = true);
    }
    ThreadReference thread = ((BreakpointEvent) event).thread();
    Runner runner = byThread.get(thread);
    if (purpose.equals("first")) {
      takeOver();
    } else if (purpose.equals("start")) {
      ThreadReference started = (ThreadReference) thread.frame(0).thisObject();
      if (!started.referenceType().name().endsWith(".InnocuousThread")) adopt(started);
    } else if (runner != null && purpose.equals("uncaught")) {
      runner.uncaught =
          ((ObjectReference) thread.frame(0).getArgumentValues().get(0)).referenceType().name();
    } else if (runner != null && purpose.equals("assertion")) {
      runner.uncaught = AssertionError.class.getName();
    } else if (runner != null && !runner.isFree) {
      runner.visits.merge(stackOf(thread), 1, Integer::sum);
      return runner.hasArrived() && (runner.isHeld = true);
    }
    return false;
  }

  private void takeOver() {
    for (Method method : vm.classesByName("java.lang.Thread").get(0).methods()) {
      if (method.name().equals("start")) breakAt(method.location(), "start");
      if (method.name().equals("dispatchUncaughtException")) breakAt(method.location(), "uncaught");
    }
    watch(vm.eventRequestManager().createThreadStartRequest(), "started");
    for (String name : List.copyOf(breakpoints.keySet())) {
      ClassPrepareRequest prepared = vm.eventRequestManager().createClassPrepareRequest();
      prepared.addClassFilter(name);
      watch(prepared, "points");
      for (ReferenceType type : vm.classesByName(name)) {
        if (type.isPrepared()) addBreakpoints(type);
      }
    }
  }

  private void addBreakpoints(ReferenceType type) {
    // A Future may keep it from being uncaught.
    if (type.name().equals(AssertionError.class.getName())
        && breakpoints.containsKey(type.name())) {
      for (Method method : type.methodsByName("<init>")) breakAt(method.location(), "assertion");
    }
    for (String place : breakpoints.getOrDefault(type.name(), Set.of())) {
      String[] parts = place.split(" ");
      breakAt(type.methodsByName(parts[0], parts[1])
                  .get(0)
                  .locationOfCodeIndex(Long.parseLong(parts[2])),
          "point");
    }
    breakpoints.remove(type.name());
  }

  private void adopt(ThreadReference thread) {
    if (byThread.containsKey(thread) || unstarted.isEmpty()) return;
    Runner runner = runners.get(unstarted.remove());
    thread.disableCollection();
    runner.thread = thread;
    byThread.put(thread, runner);
  }

  /** As the plan writes it. What the interpreter never ran, such as reflection, is left out. */
  private String stackOf(ThreadReference thread) throws IncompatibleThreadStateException {
    StringBuilder text = new StringBuilder();
    for (StackFrame frame : thread.frames()) {
      Method method = frame.location().method();
      String name = method.declaringType().name() + " " + method.name() + " " + method.signature();
      if (methods.contains(name) || method.isStaticInitializer())
        text.insert(0, name + " " + frame.location().codeIndex() + "\n");
    }
    return text.toString();
  }
}
