package dev.asyncbench.machine;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Consumer;

/**
 * Keeps two runs on one machine from spoiling each other. The kernel frees it if its holder dies.
 */
public final class MachineLock implements AutoCloseable {
  private static final Path FILE = Path.of("/tmp", "asyncbench.lock");

  private final FileChannel channel;

  private MachineLock(FileChannel channel) {
    this.channel = channel;
  }

  /** Takes the lock, first saying so if that means waiting for another run. */
  public static MachineLock acquire(Consumer<String> whenWaiting) throws IOException {
    FileChannel channel = open();
    if (channel.tryLock() == null) {
      whenWaiting.accept(
          "Another asyncbench run is using this machine (it holds "
              + FILE
              + "). Waiting for it to end.");
      channel.lock();
    }
    return new MachineLock(channel);
  }

  public static boolean heldByAnother() throws IOException {
    try (FileChannel channel = open()) {
      return channel.tryLock() == null;
    }
  }

  private static FileChannel open() throws IOException {
    try {
      Files.setPosixFilePermissions(
          Files.createFile(FILE), PosixFilePermissions.fromString("rw-rw-rw-"));
    } catch (FileAlreadyExistsException leftByAnEarlierRun) {
      // It is never deleted: a run that waits on the old file would not see a new one.
    }
    return FileChannel.open(FILE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
