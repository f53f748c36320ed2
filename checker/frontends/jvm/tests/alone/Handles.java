// Needs JDK 17. VarHandle, Unsafe and records. It ends by throwing what it computed.
import java.lang.invoke.*;
import java.lang.reflect.Field;
import java.util.*;

public class Handles {
  record Point(int x, String label) {}

  static int shared;
  long wide;
  Object held;

  public static void main(String[] arguments) throws Exception {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    VarHandle wide = lookup.findVarHandle(Handles.class, "wide", long.class);
    VarHandle shared = lookup.findStaticVarHandle(Handles.class, "shared", int.class);
    VarHandle bytes = MethodHandles.arrayElementVarHandle(byte[].class);
    Field only = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
    only.setAccessible(true);
    sun.misc.Unsafe unsafe = (sun.misc.Unsafe) only.get(null);
    long held = unsafe.objectFieldOffset(Handles.class.getDeclaredField("held"));
    Handles it = new Handles();
    byte[] array = {127};
    List<Object> out = List.of(wide.compareAndSet(it, 0, 5), (long) wide.getAndAdd(it, -9L),
        (long) wide.compareAndExchange(it, 1L, 2L), (int) shared.getAndBitwiseOr(6), (int) shared.getAcquire(),
        (byte) bytes.getAndAdd(array, 0, (byte) 1), array[0], unsafe.compareAndSwapObject(it, held, null, "x"),
        unsafe.getAndSetObject(it, held, null), new Point(1, "a"), new Point(1, "a").equals(new Point(1, "a")),
        new Point(2, null).hashCode(), it.held instanceof String text ? text : "none");
    throw new Error(out.toString());
  }
}
