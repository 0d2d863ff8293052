package dev.asyncbench.cli;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.run.Site;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where a run's roles are. */
final class SiteFlags {
  private static final int MOST_REPLICAS = 256;
  private static final int USUAL_DESCRIPTORS = 20_000;
  private static final int FEWEST_DESCRIPTORS = 1024;
  private static final int MOST_DESCRIPTORS = 1 << 20;
  private static final Pattern IMAGE = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._/:@-]*");

  enum Place {
    HOST,
    COMPOSE,
    SWARM
  }

  @Option(
      names = "--on",
      paramLabel = "PLACE",
      defaultValue = "${env:ASYNCBENCH_ON:-host}",
      description = "host (the default), or swarm: the Docker Swarm that docker points at.")
  Place place = Place.HOST;

  @Option(
      names = "--image",
      paramLabel = "IMAGE",
      description = "On a Swarm: the image built from asyncbench's Dockerfile.")
  @Nullable String image;

  @Option(
      names = "--generators",
      paramLabel = "N",
      description = "On a Swarm: generators that share the load; by default, 1.")
  int generators = 1;

  @Option(
      names = "--backends",
      paramLabel = "N",
      description = "On a Swarm: replicas of the backends; by default, 1.")
  int backends = 1;

  @Option(
      names = "--descriptors",
      paramLabel = "N",
      description = "On a Swarm: open files for each role; by default, " + USUAL_DESCRIPTORS + ".")
  int descriptors = USUAL_DESCRIPTORS;

  Site site() {
    if (place != Place.SWARM) {
      if (image != null || generators != 1 || backends != 1 || descriptors != USUAL_DESCRIPTORS) {
        throw new BadInput(
            "--image, --generators, --backends and --descriptors are for a Swarm. Add --on swarm, or leave them out.");
      }
      return place == Place.HOST ? new Site.Here() : new Site.Compose();
    }
    if (image == null || !IMAGE.matcher(image).matches()) {
      throw new BadInput(
          "--on swarm needs --image with the name of an image, such as asyncbench:local. Build it with `docker build -t asyncbench:local .`");
    }
    return new Site.Swarm(
        image,
        within("--generators", generators, 1, MOST_REPLICAS),
        within("--backends", backends, 1, MOST_REPLICAS),
        within("--descriptors", descriptors, FEWEST_DESCRIPTORS, MOST_DESCRIPTORS));
  }

  private static int within(String flag, int count, int least, int most) {
    if (count < least || count > most) {
      throw new BadInput(
          "%s: %d is out of range. Give a number from %d to %d."
              .formatted(flag, count, least, most));
    }
    return count;
  }
}
