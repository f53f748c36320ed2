// The source of the seeds in class_file/ and jar/. To make them again, in this folder:
//   javac -g --release 17 -d class_file Seed.java
//   jar -c -f jar/deflated.jar -e Seed -C class_file .
//   jar -c -0 -f jar/versioned.jar -C class_file Seed.class \
//       --release 17 -C class_file Seed.class

public class Seed implements Runnable {
  record Pair(int left, long right) {}

  static final long LIMIT = 1L << 40;
  static final String NAME = "s\u00e9ed\0";
  volatile double level = 0.25;

  @Override
  public void run() {
    while (true) {
      try {
        synchronized (this) { wait(); }
      } catch (InterruptedException e) {
        level *= 3.5f;
      }
    }
  }

  static int choose(int key) throws Exception {
    switch (key) {
      case 1:
      case 2:
      case 3:
        key += 1000;
        break;
      default:
        key--;
    }
    switch (key) {
      case -70000:
        return new int[2][3].length;
      case 500:
        return new long[key].clone().length;
      default:
        return (NAME + new Pair(key, LIMIT)).length();
    }
  }

  public static void main(String[] arguments) {
    Runnable task = new Seed()::run;
    new Thread(task).start();
    task.run();
  }
}
