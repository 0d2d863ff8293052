package dev.asyncbench.machine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where a container's process stands to this one, as far as any user may see. */
public final class Namespaces {
  private Namespaces() {}

  /**
   * An engine on another machine, or in a virtual one, gives ids that mean other processes here.
   */
  public static boolean isInContainer(long pid, String containerId) {
    return KernelFiles.text("/proc/" + pid + "/cgroup").contains(containerId);
  }

  /**
   * By a file that each network has its own of, since only a process's owner may read its
   * namespaces.
   */
  public static boolean sharesNetwork(long pid) {
    try {
      return Files.getAttribute(Path.of("/proc/" + pid + "/net/dev"), "unix:ino")
          .equals(Files.getAttribute(Path.of("/proc/self/net/dev"), "unix:ino"));
    } catch (IOException _) {
      return false;
    }
  }
}
