package aqs.standin;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;

abstract class java_lang_Throwable {
  private int site;

  private java_lang_Throwable() {}

  public Throwable fillInStackTrace() {
    site = Machine.noteThrow();
    return (Throwable) (Object) this;
  }

  public StackTraceElement[] getStackTrace() { return Text.noStack(); }
  public void printStackTrace() { Machine.assume("logging and printing do nothing"); }
  public void printStackTrace(PrintStream stream) { printStackTrace(); }
  public void printStackTrace(PrintWriter writer) { printStackTrace(); }
}

final class java_lang_NullPointerException {
  private java_lang_NullPointerException() {}

  private String getExtendedNPEMessage() { return null; }
}

abstract class java_lang_String {
  private java_lang_String() {}

  abstract int length();
  abstract char charAt(int index);

  /** It keeps no copy of its result, which would be a write for threads to race on. */
  public int hashCode() {
    int hash = 0;
    for (int at = 0; at < length(); ++at) hash = 31 * hash + charAt(at);
    return hash;
  }

  public String toLowerCase() { return Text.inCase((String) (Object) this, false); }
  public String toUpperCase() { return Text.inCase((String) (Object) this, true); }
  public String formatted(Object... values) { return format((String) (Object) this, values); }
  public static String format(Locale locale, String form, Object... values) {
    return format(form, values);
  }

  public static String format(String form, Object... values) {
    StringBuilder text = new StringBuilder();
    for (int at = 0, next = 0; at < form.length(); ++at) {
      if (form.charAt(at) != '%') {
        text.append(form.charAt(at));
        continue;
      }
      int start = at;
      while (!Character.isLetter(form.charAt(++at)) && form.charAt(at) != '%') {
      }
      char conversion = form.charAt(at);
      if (at > start + 1 || "%nsd".indexOf(conversion) < 0) {
        Machine.assume("String.format writes each value as %s does");
      }
      int dollar = form.indexOf('$', start);
      if (dollar >= 0 && dollar < at)
        next = Integer.parseInt(form.substring(start + 1, dollar)) - 1;
      text.append(conversion == '%' ? "%" : conversion == 'n' ? "\n" : values[next++]);
    }
    return text.toString();
  }
}

final class Text {
  /** For a number that has no value. */
  static String unknown() {
    Machine.assume("a time, a random number or a thread's id is written as \"?\"");
    return "?";
  }

  static StackTraceElement[] noStack() {
    Machine.assume("stack traces are empty");
    return new StackTraceElement[0];
  }

  static String inCase(String text, boolean isUpper) {
    char[] letters = text.toCharArray();
    for (int at = 0; at < letters.length; ++at) {
      letters[at] =
          isUpper ? Character.toUpperCase(letters[at]) : Character.toLowerCase(letters[at]);
    }
    return new String(letters);
  }
}

abstract class java_lang_StringBuilder {
  private java_lang_StringBuilder() {}

  abstract StringBuilder append(String text);
  abstract StringBuilder original$append(int number);
  abstract StringBuilder original$append(long number);
  abstract StringBuilder original$append(double number);

  public StringBuilder append(int number) {
    return Machine.isKnown(number) ? original$append(number) : append(Text.unknown());
  }

  public StringBuilder append(long number) {
    return Machine.isKnown(number) ? original$append(number) : append(Text.unknown());
  }

  public StringBuilder append(double number) {
    return Machine.isKnown((long) number) ? original$append(number) : append(Text.unknown());
  }
}

final class java_lang_Long {
  private java_lang_Long() {}

  static native Long original$valueOf(long number);
  static native String original$toString(long number);

  @SuppressWarnings("all")
  public static Long valueOf(long number) {
    return Machine.isKnown(number) ? original$valueOf(number) : new Long(number);
  }

  public static String toString(long number) {
    return Machine.isKnown(number) ? original$toString(number) : Text.unknown();
  }
}

final class java_lang_Integer {
  private java_lang_Integer() {}

  static native Integer original$valueOf(int number);
  static native String original$toString(int number);

  @SuppressWarnings("all")
  public static Integer valueOf(int number) {
    return Machine.isKnown(number) ? original$valueOf(number) : new Integer(number);
  }

  public static String toString(int number) {
    return Machine.isKnown(number) ? original$toString(number) : Text.unknown();
  }
}

/** The JDK's compares eight bytes at a time. This leaves every element to its caller's loop. */
final class jdk_internal_util_ArraysSupport {
  private jdk_internal_util_ArraysSupport() {}

  public static int vectorizedMismatch(
      Object first, long firstOffset, Object second, long secondOffset, int length, int scale) {
    return ~length;
  }
}

/** A referent stays for as long as the reference does. */
abstract class java_lang_ref_Reference {
  private Object referent;

  private java_lang_ref_Reference() {}

  private boolean refersTo0(Object other) { return referent == other; }
  private void clear0() { referent = null; }
}

/** What records and switches on patterns call. */
final class Records {
  static boolean equals(
      Function<Object, Object[]> parts, Class<?> type, String names, Object one, Object other) {
    return type.isInstance(other) && Arrays.equals(parts.apply(one), parts.apply(other));
  }

  static int hashCode(Function<Object, Object[]> parts, Class<?> type, String names, Object one) {
    int hash = 0;
    for (Object part : parts.apply(one)) hash = 31 * hash + (part == null ? 0 : part.hashCode());
    return hash;
  }

  static String toString(
      Function<Object, Object[]> parts, Class<?> type, String names, Object one) {
    StringBuilder text = new StringBuilder(type.getSimpleName()).append('[');
    Object[] values = parts.apply(one);
    String[] labels = names.split(";");
    for (int at = 0; at < values.length; ++at) {
      text.append(at == 0 ? "" : ", ").append(labels[at]).append('=').append(values[at]);
    }
    return text.append(']').toString();
  }

  static int firstMatch(Object value, int start, Object[] labels) {
    if (value == null) return -1;
    Object key = value instanceof Enum                    ? ((Enum<?>) value).name()
        : value instanceof Character                      ? (Object) (int) (Character) value
        : value instanceof Byte || value instanceof Short ? (Object) ((Number) value).intValue()
                                                          : value;
    int at = start;
    while (at < labels.length
        && !(labels[at] instanceof Class ? ((Class<?>) labels[at]).isInstance(value)
                                         : labels[at].equals(key))) {
      ++at;
    }
    return at;
  }
}
