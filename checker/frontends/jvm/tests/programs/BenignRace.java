// verified: the races on BenignRace.cached
public class BenignRace {
  static int cached;

  public static void main(String[] arguments) {
    for (int count = 0; count < 2; ++count) new Thread(() -> { if (cached == 0) cached = 7; }).start();
  }
}
