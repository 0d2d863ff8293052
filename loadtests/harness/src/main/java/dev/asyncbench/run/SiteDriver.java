package dev.asyncbench.run;

import dev.asyncbench.placement.Placement;
import java.util.ServiceLoader;
import java.util.function.Consumer;

/**
 * Starts roles at one kind of site other than the host. Drivers are found by {@link ServiceLoader},
 * so that the runner knows nothing of containers.
 */
public interface SiteDriver {
  Class<? extends Site> site();

  /** Refuses a site that cannot be reached. It starts nothing. */
  default void admit() {}

  Placement open(Site site, Consumer<String> progress);

  static SiteDriver of(Site site) {
    return ServiceLoader.load(SiteDriver.class, SiteDriver.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .filter(driver -> driver.site().isInstance(site))
        .findFirst()
        .orElseThrow();
  }
}
