package aqs.standin;

import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;

final class java_lang_Class implements Whole {
  public native String getName();
  public native String getSimpleName();
  public native Class<?> getComponentType();
  public native Class<?> getSuperclass();
  public native boolean isInstance(Object object);
  public native boolean isAssignableFrom(Class<?> other);
  public native boolean isInterface();
  public native boolean isPrimitive();
  public native boolean desiredAssertionStatus();
  native Object[] getEnumConstantsShared();
  static native Class<?> getPrimitiveClass(String name);
  private static native Class<?> named(String name);

  public boolean isArray() { return getComponentType() != null; }
  public boolean isEnum() { return getSuperclass() == Enum.class; }
  public Object[] getEnumConstants() { return getEnumConstantsShared(); }
  public Class<?> componentType() { return getComponentType(); }
  public ClassLoader getClassLoader() { return null; }
  public String getCanonicalName() { return getName().replace('$', '.'); }
  public String getTypeName() {
    return isArray() ? getComponentType().getTypeName() + "[]" : getName();
  }
  public String toString() {
    return (isInterface() ? "interface " : isPrimitive() ? "" : "class ") + getName();
  }

  /** The JDK's hash maps ask whether a key is comparable only to arrange their trees. */
  public java.lang.reflect.Type[] getGenericInterfaces() {
    if (Machine.isForUser())
      throw Machine.refuse("the checker cannot follow Class.getGenericInterfaces");
    return null;
  }

  public Object cast(Object object) {
    if (object != null && !isInstance(object)) Faults.badCast();
    return object;
  }

  public static Class<?> forName(String name) throws ClassNotFoundException {
    return forName(name, true, null);
  }

  public static Class<?> forName(String name, boolean initialises, ClassLoader loader)
      throws ClassNotFoundException {
    Class<?> type = named(name);
    if (type == null) throw new ClassNotFoundException(name);
    if (initialises) Initialisation.ensure(type);
    return type;
  }

  public Field getDeclaredField(String name) throws NoSuchFieldException {
    Class<?> self = (Class<?>) (Object) this;
    java_lang_reflect_Field field = new java_lang_reflect_Field(self, name);
    if (Machine.declarerOf(self, name) != self) throw new NoSuchFieldException(name);
    return (Field) (Object) field;
  }

  Map<String, Object> enumConstantDirectory() {
    Map<String, Object> byName = new HashMap<String, Object>();
    for (Object constant : getEnumConstantsShared())
      byName.put(((Enum<?>) constant).name(), constant);
    return byName;
  }
}

final class java_lang_reflect_Field implements Whole {
  final long offset;
  private final Class<?> type;
  private final String name;

  java_lang_reflect_Field(Class<?> owner, String name) throws NoSuchFieldException {
    offset = Machine.offsetOf(owner, name);
    if (offset == 0) throw new NoSuchFieldException(name);
    type = Machine.typeOf(owner, name);
    this.name = name;
  }

  static long offsetOf(Class<?> owner, String name) {
    try {
      return new java_lang_reflect_Field(owner, name).offset;
    } catch (NoSuchFieldException missing) {
      throw new RuntimeException(missing);
    }
  }

  public void setAccessible(boolean flag) {}
  public String getName() { return name; }
  public Class<?> getType() { return type; }
  public int getInt(Object holder) { return Machine.getIntVolatile(holder, offset); }
  public long getLong(Object holder) { return Machine.getLongVolatile(holder, offset); }
  public boolean getBoolean(Object holder) { return Machine.getBooleanVolatile(holder, offset); }
  public void setInt(Object holder, int value) { Machine.putIntVolatile(holder, offset, value); }
  public void setLong(Object holder, long value) { Machine.putLongVolatile(holder, offset, value); }
  public void setBoolean(Object holder, boolean value) {
    Machine.putBooleanVolatile(holder, offset, value);
  }

  public Object get(Object holder) {
    if (type == int.class) return getInt(holder);
    if (type == long.class) return getLong(holder);
    if (type == boolean.class) return getBoolean(holder);
    return Machine.getReferenceVolatile(holder, offset);
  }

  public void set(Object holder, Object value) {
    if (type == int.class)
      setInt(holder, (Integer) value);
    else if (type == long.class)
      setLong(holder, ((Number) value).longValue());
    else if (type == boolean.class)
      setBoolean(holder, (Boolean) value);
    else
      Machine.putReferenceVolatile(holder, offset, type.cast(value));
  }
}

/** The interpreter knows its accessors. An offset of 0 is for the elements of arrays. */
final class java_lang_invoke_VarHandle implements Whole {
  private final long offset;

  java_lang_invoke_VarHandle(long offset) { this.offset = offset; }

  public java_lang_invoke_VarHandle withInvokeExactBehavior() { return this; }
  public static void fullFence() {}
  public static void acquireFence() {}
  public static void releaseFence() {}
  public static void loadLoadFence() {}
  public static void storeStoreFence() {}
}

final class java_lang_invoke_MethodHandles implements Whole {
  private static native Class<?> caller();

  public static java_lang_invoke_MethodHandles$Lookup lookup() {
    return new java_lang_invoke_MethodHandles$Lookup(caller());
  }

  public static java_lang_invoke_MethodHandles$Lookup privateLookupIn(
      Class<?> type, java_lang_invoke_MethodHandles$Lookup lookup) {
    return new java_lang_invoke_MethodHandles$Lookup(type);
  }

  public static java_lang_invoke_VarHandle arrayElementVarHandle(Class<?> type) {
    return new java_lang_invoke_VarHandle(0);
  }
}

final class java_lang_invoke_MethodHandles$Lookup implements Whole {
  private final Class<?> type;

  java_lang_invoke_MethodHandles$Lookup(Class<?> type) { this.type = type; }

  public Class<?> lookupClass() { return type; }
  public java_lang_invoke_MethodHandles$Lookup in(Class<?> other) {
    return new java_lang_invoke_MethodHandles$Lookup(other);
  }

  public Class<?> ensureInitialized(Class<?> other) {
    Initialisation.ensure(other);
    return other;
  }

  public java_lang_invoke_VarHandle findVarHandle(Class<?> owner, String name, Class<?> declared)
      throws NoSuchFieldException {
    java_lang_reflect_Field field = new java_lang_reflect_Field(owner, name);
    if (field.getType() != declared) throw new NoSuchFieldException(name);
    return unreflectVarHandle(field);
  }

  public java_lang_invoke_VarHandle findStaticVarHandle(
      Class<?> owner, String name, Class<?> declared) throws NoSuchFieldException {
    return findVarHandle(ensureInitialized(owner), name, declared);
  }

  public java_lang_invoke_VarHandle unreflectVarHandle(java_lang_reflect_Field field) {
    return new java_lang_invoke_VarHandle(field.offset);
  }
}

class java_util_concurrent_atomic_AtomicIntegerFieldUpdater {
  private java_util_concurrent_atomic_AtomicIntegerFieldUpdater() {}

  public static AtomicIntegerFieldUpdater<Object> newUpdater(Class<?> owner, String name) {
    return new IntUpdater(java_lang_reflect_Field.offsetOf(owner, name));
  }
}

class java_util_concurrent_atomic_AtomicLongFieldUpdater {
  private java_util_concurrent_atomic_AtomicLongFieldUpdater() {}

  public static AtomicLongFieldUpdater<Object> newUpdater(Class<?> owner, String name) {
    return new LongUpdater(java_lang_reflect_Field.offsetOf(owner, name));
  }
}

class java_util_concurrent_atomic_AtomicReferenceFieldUpdater {
  private java_util_concurrent_atomic_AtomicReferenceFieldUpdater() {}

  public static AtomicReferenceFieldUpdater<Object, Object> newUpdater(
      Class<?> owner, Class<?> type, String name) {
    return new ReferenceUpdater(java_lang_reflect_Field.offsetOf(owner, name));
  }
}

final class IntUpdater extends AtomicIntegerFieldUpdater<Object> {
  private final long offset;

  IntUpdater(long offset) { this.offset = offset; }

  public int get(Object holder) { return Machine.getIntVolatile(holder, offset); }
  public void set(Object holder, int value) { Machine.putIntVolatile(holder, offset, value); }
  public void lazySet(Object holder, int value) { set(holder, value); }
  public int getAndAdd(Object holder, int addend) {
    return Machine.getAndAddInt(holder, offset, addend);
  }
  public boolean weakCompareAndSet(Object holder, int from, int to) {
    return compareAndSet(holder, from, to);
  }

  public boolean compareAndSet(Object holder, int from, int to) {
    return Machine.compareAndSetInt(holder, offset, from, to);
  }
}

final class LongUpdater extends AtomicLongFieldUpdater<Object> {
  private final long offset;

  LongUpdater(long offset) { this.offset = offset; }

  public long get(Object holder) { return Machine.getLongVolatile(holder, offset); }
  public void set(Object holder, long value) { Machine.putLongVolatile(holder, offset, value); }
  public void lazySet(Object holder, long value) { set(holder, value); }
  public long getAndAdd(Object holder, long addend) {
    return Machine.getAndAddLong(holder, offset, addend);
  }
  public boolean weakCompareAndSet(Object holder, long from, long to) {
    return compareAndSet(holder, from, to);
  }

  public boolean compareAndSet(Object holder, long from, long to) {
    return Machine.compareAndSetLong(holder, offset, from, to);
  }
}

final class ReferenceUpdater extends AtomicReferenceFieldUpdater<Object, Object> {
  private final long offset;

  ReferenceUpdater(long offset) { this.offset = offset; }

  public Object get(Object holder) { return Machine.getReferenceVolatile(holder, offset); }
  public void set(Object holder, Object value) {
    Machine.putReferenceVolatile(holder, offset, value);
  }
  public void lazySet(Object holder, Object value) { set(holder, value); }
  public boolean weakCompareAndSet(Object holder, Object from, Object to) {
    return compareAndSet(holder, from, to);
  }

  public boolean compareAndSet(Object holder, Object from, Object to) {
    return Machine.compareAndSetReference(holder, offset, from, to);
  }
}
