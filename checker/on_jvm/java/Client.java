package aqs.jvm;

import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Makes a scenario's calls on a real JVM. Its arguments and results are those of adapters.cpp. */
public final class Client {
  private static final Map<String, Object> OBJECTS = new HashMap<>();

  /** One call, whose outcome goes to a file of its own. */
  private static final class Call {
    final Executable target;
    final Object receiver;
    final Object[] arguments;

    /** `fields` are the object, the method and the numbers. */
    Call(List<String> fields, String time) throws ReflectiveOperationException {
      String[] name = fields.get(1).split(" ");
      Class<?> owner = Class.forName(name[0]);
      Class<?>[] types =
          MethodType.fromMethodDescriptorString(name[2], Client.class.getClassLoader())
              .parameterArray();
      target = name[1].equals("<init>") ? owner.getDeclaredConstructor(types)
                                        : owner.getDeclaredMethod(name[1], types);
      target.setAccessible(true);
      receiver = OBJECTS.get(fields.get(0));
      long seconds = time.equals("none") ? 0 : time.equals("short") ? 1 : 3600;
      Iterator<String> numbers = fields.subList(2, fields.size()).iterator();
      arguments = new Object[types.length];
      for (int at = 0; at < types.length; ++at) {
        boolean isLast = at + 1 == types.length;
        if (types[at] == TimeUnit.class)
          arguments[at] = TimeUnit.SECONDS;
        else if (types[at] == Duration.class)
          arguments[at] = Duration.ofSeconds(seconds);
        else if (!isLast && types[at + 1] == TimeUnit.class)
          arguments[at] = valueOf(types[at], seconds);
        else if (isLast && types[at] == long.class&& name[1].endsWith("Nanos"))
          arguments[at] = seconds * 1_000_000_000;
        else if (target instanceof Constructor && receiver != null)
          arguments[at] = receiver;
        else
          arguments[at] =
              valueOf(types[at], numbers.hasNext() ? Long.parseLong(numbers.next()) : 1);
      }
    }

    Object make() throws ReflectiveOperationException {
      return target instanceof Method ? ((Method) target).invoke(receiver, arguments)
                                      : ((Constructor<?>) target).newInstance(arguments);
    }

    String outcome() throws ReflectiveOperationException {
      try {
        Object result = make();
        return ((Method) target).getReturnType() == void.class ? "returns"
                                                               : "returns " + numberOf(result);
      } catch (InvocationTargetException thrown) {
        return "throws " + thrown.getCause().getClass().getName();
      }
    }
  }

  private static Object valueOf(Class<?> declared, long number) {
    Class<?> type = MethodType.methodType(declared).wrap().returnType();
    if (type == Boolean.class) return number != 0;
    if (type == Long.class) return number;
    if (type == Short.class) return (short) number;
    if (type == Byte.class) return (byte) number;
    if (type == Character.class) return (char) number;
    if (type == String.class || type == CharSequence.class) return Long.toString(number).intern();
    return type.isEnum() ? type.getEnumConstants()[(int) number] : (Object) (int) number;
  }

  private static Object numberOf(Object result) {
    if (result == null || result instanceof Boolean || result instanceof Integer
        || result instanceof Long)
      return result;
    if (result instanceof Enum) return ((Enum<?>) result).ordinal();
    if (result instanceof String && ((String) result).length() == 1) return result.hashCode() - '0';
    boolean isValue =
        result instanceof String || result instanceof Character || result instanceof Number;
    return isValue ? result.hashCode() : result.getClass().getName().hashCode();
  }

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Plan plan = new Plan(folder);
    for (List<String> record : plan.records) {
      if (record.get(0).equals("make")) {
        OBJECTS.put(record.get(1), new Call(record.subList(2, record.size()), "short").make());
      } else if (record.get(0).equals("field")) {
        Field field = Class.forName(record.get(3)).getDeclaredField(record.get(4));
        field.setAccessible(true);
        OBJECTS.put(record.get(1), field.get(OBJECTS.get(record.get(2))));
      }
    }
    List<List<String>> calls = plan.all("call");
    List<Thread> threads = new ArrayList<>();
    for (List<String> thread : plan.all("thread")) {
      Map<Path, Call> own = new LinkedHashMap<>();
      for (int index = 0; index < calls.size(); ++index) {
        List<String> call = calls.get(index);
        if (call.get(1).equals(thread.get(1)))
          own.put(folder.resolve("outcome" + index),
              new Call(call.subList(4, call.size()), call.get(3)));
      }
      threads.add(new Thread(() -> own.forEach(Client::makeAndRecord), thread.get(2)));
    }
    startAll(threads);
    Thread.currentThread().join();
  }

  /** The conductor takes over from here. */
  static void startAll(List<Thread> threads) { threads.forEach(Thread::start); }

  /** A stream is used, since an interrupt would close a channel. */
  private static void makeAndRecord(Path file, Call call) {
    try {
      String outcome = call.outcome();
      try (FileOutputStream out = new FileOutputStream(file.toFile())) {
        out.write(outcome.getBytes(StandardCharsets.UTF_8));
      }
    } catch (ReflectiveOperationException | IOException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
