// deadlock: the monitor of Second.<clinit>
public class InitialiserCycle {
  static class First { static int value = Second.value + 1; }
  static class Second { static int value = First.value + 1; }

  public static void main(String[] arguments) {
    new Thread(() -> System.out.println(First.value)).start();
    new Thread(() -> System.out.println(Second.value)).start();
  }
}
