package dev.asyncbench.store;

import dev.asyncbench.experiment.BadInput;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;

/**
 * Lets one process at a time add to a run's folder. A lock lasts as long as its process, since a
 * command writes until it ends, and the kernel frees it however that process ends.
 */
final class FolderLock {
  /** It is never deleted: a process that had opened it would lock a file that no other can see. */
  static final String FILE = ".lock";

  /** Closing any channel to a file would free this process's lock, so each is opened only once. */
  private static final Map<Path, FileChannel> HELD = new HashMap<>();

  private FolderLock() {}

  /** Takes the lock, unless this process has it already. It never waits. */
  static synchronized void take(Path folder) throws IOException {
    Path file = folder.toRealPath().resolve(FILE);
    if (HELD.containsKey(file) && Files.exists(file)) {
      return;
    }
    FileChannel channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
    if (heldByAnother(channel)) {
      channel.close();
      throw new BadInput(
          "%s: another asyncbench command is writing to this folder. Wait for it to end, or give a new run another folder with --out."
              .formatted(folder));
    }
    HELD.put(file, channel);
  }

  private static boolean heldByAnother(FileChannel channel) {
    try {
      return channel.tryLock() == null;
    } catch (IOException noLocks) {
      // Some network file systems have none. RunStore.begin still refuses to replace a run.
      return false;
    }
  }
}
