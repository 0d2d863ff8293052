package dev.asyncbench.containers;

import dev.asyncbench.placement.Placement;
import dev.asyncbench.run.Site;
import dev.asyncbench.run.SiteDriver;
import java.util.function.Consumer;

/** Runs roles in the containers of the Compose stack that the runner is in. */
public final class ComposeDriver implements SiteDriver {
  @Override
  public Class<? extends Site> site() {
    return Site.Compose.class;
  }

  @Override
  public Placement open(Site site, Consumer<String> progress) {
    return new ContainerPlacement(new ComposeVenue(), 1, 1);
  }
}
