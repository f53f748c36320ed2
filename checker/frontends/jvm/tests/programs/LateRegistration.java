// assertion: the plug-in is not loaded yet
public class LateRegistration {
  static class Registry { static int count; }
  static class Plugin { static { ++Registry.count; } static void load() {} }

  public static void main(String[] arguments) {
    new Thread(Plugin::load).start();
    new Thread(() -> { assert Registry.count == 1 : "the plug-in is not loaded yet"; }).start();
  }
}
