// deadlock: main waits in WriteLock.lock()
import java.util.concurrent.locks.*;

public class Upgrade {
  public static void main(String[] arguments) {
    ReadWriteLock lock = new ReentrantReadWriteLock();
    lock.readLock().lock();
    lock.writeLock().lock();
  }
}
