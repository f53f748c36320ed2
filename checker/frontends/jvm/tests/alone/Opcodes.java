// Uses each opcode that javac writes, on awkward values. It ends by throwing what it computed.
public class Opcodes {
  static final StringBuilder OUT = new StringBuilder();
  static final int[] INTS = {0, 1, -1, 7, 33, -200, 70000, Integer.MIN_VALUE, Integer.MAX_VALUE};
  static final long[] LONGS = {0, 1, -1, 65, -5000000000L, Long.MIN_VALUE, Long.MAX_VALUE};
  static final float[] FLOATS = {0f, -0f, 1f, 2f, -2.5f, 3e9f, -1e30f, Float.NaN, 1 / 0f};
  static final double[] DOUBLES = {0d, -0d, 1d, -2.5, 3e9, 1e300, Double.NaN, -1 / 0d};
  static long hash;
  static long wideStatic;

  interface Shape { default int sides() { return 0; } }
  static class Base implements Shape {
    byte small; char letter; short half; long wide; int plain;
    int who() { return 1; }
  }
  static class Derived extends Base {
    @Override int who() { return 10 + super.who(); }
    @Override public int sides() { return 3 + super.sides(); }
  }

  static void mix(long value) { hash = hash * 31 + value; }
  static void mix(float value) { mix(Float.floatToIntBits(value)); }
  static void mix(double value) { mix(Double.doubleToLongBits(value)); }
  static void mix(boolean value) { mix(value ? 1 : 2); }

  static void report(String name) {
    OUT.append(name).append('=').append(hash).append(' ');
    hash = 0;
  }

  static void attempt(Runnable faulty) {
    try {
      faulty.run();
    } catch (RuntimeException thrown) {
      mix(thrown.getClass().getName().hashCode());
    }
  }

  static int ints(int a, int b, int c, int d) {
    mix(a + b); mix(a - b); mix(a * b); mix(-a); mix(a << b); mix(a >> b); mix(a >>> b);
    mix(a & b); mix(a | b); mix(a ^ b); mix((byte) a); mix((char) a); mix((short) a);
    mix((float) a); mix((double) a);
    if (b != 0) { mix(a / b); mix(a % b); }
    mix(a < b); mix(a <= b); mix(a > b); mix(a >= b); mix(a == b); mix(a != b);
    mix(a < 0); mix(a <= 0); mix(a > 0); mix(a >= 0); mix(a == 0); mix(a != 0);
    a += 5; b += 1000; c = a - 1 + 2 * 3; d = b + 4; a = c * 5; b = d + -1;
    int e = a + b + c + d + 100;
    return e;
  }

  static long longs(long a, long b) {
    mix(a + b); mix(a - b); mix(a * b); mix(-a); mix(a << b); mix(a >> b); mix(a >>> b);
    mix(a & b); mix(a | b); mix(a ^ b); mix((int) a); mix((float) a); mix((double) a);
    if (b != 0) { mix(a / b); mix(a % b); }
    mix(a < b); mix(a == b);
    a = b + 1; b = a;
    long c = b;
    return c;
  }

  static float floats(float a, float b, float c, float d) {
    mix(a + b); mix(a - b); mix(a * b); mix(a / b); mix(a % b); mix(-a);
    mix((int) a); mix((long) a); mix((double) a); mix(a < b); mix(a > b); mix(a == b);
    a = c + 1f; b = d * 2f; c = a; d = b;
    float e = c + d + 0f;
    return e;
  }

  static double doubles(double a, double b) {
    mix(a + b); mix(a - b); mix(a * b); mix(a / b); mix(a % b); mix(-a);
    mix((int) a); mix((long) a); mix((float) a); mix(a < b); mix(a > b); mix(a == b);
    a = b + 1d; b = a + 0d;
    double c = b;
    return c;
  }

  static long oddLongs(int first, long a, long b) { a = b - a; b = a; return b; }
  static double oddDoubles(int first, double a, double b) { a = b - a; b = a; return b; }

  static Object references(Object a, Object b, Object c, Object d) {
    mix(a == b); mix(a != b); mix(c == null); mix(d != null); mix(a instanceof Shape);
    a = d; b = a; c = b; d = c;
    Object e = d;
    return e;
  }

  static int switches(int key) {
    switch (key) { case -1: case 0: mix(4); case 1: mix(5); break; default: mix(6); }
    switch (key) { case -200: return 1; case 70000: return 2; default: return 3; }
  }

  static void arrays() {
    byte[] bytes = {(byte) 200}; boolean[] truths = {true}; char[] chars = {'\u20ac'};
    short[] shorts = {-5}; long[] wide = {9}; int[] ints = {1}; float[] floats = {2};
    double[] doubles = {3}; Object[] objects = new String[1]; int[][][] cube = new int[2][3][];
    mix(bytes[0]++); mix(truths[0]); mix(chars[0]--); mix(shorts[0] *= 9000); mix(wide[0]++);
    mix(ints[0] += 2); mix(floats[0] /= 3); mix(doubles[0] -= 1); mix(bytes[0]); mix(wide[0]);
    mix(cube[1].length); mix(cube[1][2] == null); mix(ints.clone()[0]);
    attempt(() -> mix(ints[1]));
    attempt(() -> objects[0] = 1);
    attempt(() -> mix(new int[ints[0] - 9].length));
    attempt(() -> mix(cube[0][0].length));
  }

  static synchronized void objects() {
    Base base = new Derived();
    mix(base.who()); mix(((Shape) base).sides()); mix(base.small -= 130); mix(base.letter -= 1);
    mix(base.half += 40000); mix(base.wide++); mix(base.plain++); mix(wideStatic++);
    base.who(); oddLongs(0, 1, 2);
    synchronized (base) { mix(Thread.holdsLock(base)); }
    mix(Thread.holdsLock(base));
    attempt(() -> mix(((Derived) (Object) new Base()).who()));
    attempt(() -> mix(1 / INTS[0]));
    attempt(() -> mix(1 % LONGS[0]));
    attempt(() -> base.notify());
    attempt(() -> { try { throw null; } finally { mix(8); } });
  }

  public static void main(String[] arguments) {
    for (int a : INTS) for (int b : INTS) mix(ints(a, b, 0, 0));
    report("int");
    for (long a : LONGS) for (long b : LONGS) mix(longs(a, b) + oddLongs(0, a, b));
    report("long");
    for (float a : FLOATS) for (float b : FLOATS) mix(floats(a, b, b, a));
    report("float");
    for (double a : DOUBLES) for (double b : DOUBLES) mix(doubles(a, b) + oddDoubles(0, a, b));
    report("double");
    mix(references(new Base(), OUT, null, "x") == "x");
    for (int key : INTS) mix(switches(key));
    report("branch");
    arrays();
    report("array");
    objects();
    report("object");
    throw new Error(OUT.toString());
  }
}
