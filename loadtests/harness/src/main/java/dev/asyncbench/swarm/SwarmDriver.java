package dev.asyncbench.swarm;

import dev.asyncbench.containers.ContainerPlacement;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.run.Site;
import dev.asyncbench.run.SiteDriver;
import java.util.function.Consumer;

/** Runs roles in a stack that it deploys on a Swarm. */
public final class SwarmDriver implements SiteDriver {
  @Override
  public Class<? extends Site> site() {
    return Site.Swarm.class;
  }

  @Override
  public void admit() {
    SwarmVenue.admit();
  }

  @Override
  public Placement open(Site site, Consumer<String> progress) {
    var swarm = (Site.Swarm) site;
    return new ContainerPlacement(
        SwarmVenue.deploy(
            swarm.image(), swarm.generators(), swarm.backends(), swarm.descriptors(), progress),
        swarm.generators(),
        swarm.backends());
  }
}
