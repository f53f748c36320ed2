// verified
public class CancelsATimer {
  public static void main(String[] arguments) { new java.util.Timer().cancel(); }
}
