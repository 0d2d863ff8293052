package dev.asyncbench.claims;

import dev.asyncbench.experiment.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The claims that come with asyncbench: one file each, named for its id. */
public final class Catalogue {
  private static final List<String> GROUPS = List.of("Scale", "Composition", "Failure", "Overhead");
  private static final String EXTENSION = ".yaml";

  private final Path folder;

  public Catalogue(Path folder) {
    this.folder = folder;
  }

  /**
   * The claims that the user named, or all of them by group.
   *
   * @param names ids, or paths of claim files
   * @throws BadInput with the mistakes of every file
   */
  public List<Claim> select(List<String> names, List<String> overrides) {
    List<String> ids = ids();
    Map<String, Claim> claims = new LinkedHashMap<>();
    List<String> mistakes = new ArrayList<>();
    for (String name : new LinkedHashSet<>(names.isEmpty() ? ids : names)) {
      try {
        Claim claim = ClaimReader.read(fileOf(name, ids), overrides);
        Claim earlier = claims.putIfAbsent(claim.id(), claim);
        if (earlier != null) {
          mistakes.add(
              "%s and %s both have the id '%s'. Give one of them another name, or check it alone."
                  .formatted(earlier.file(), claim.file(), claim.id()));
        }
      } catch (BadInput mistake) {
        mistakes.add(String.valueOf(mistake.getMessage()));
      }
    }
    if (!mistakes.isEmpty()) {
      throw new BadInput(String.join("\n", mistakes));
    }
    return names.isEmpty()
        ? claims.values().stream().sorted(Comparator.comparingInt(Catalogue::rank)).toList()
        : List.copyOf(claims.values());
  }

  /** What to give {@code asyncbench claims} for this claim: its id, or else its file. */
  String argumentFor(Claim claim) {
    return claim.file().equals(folder.resolve(claim.id() + EXTENSION))
        ? claim.id()
        : claim.file().toString();
  }

  private Path fileOf(String name, List<String> ids) {
    if (ids.contains(name)) {
      return folder.resolve(name + EXTENSION);
    }
    if (name.matches("[\\w-]*") && !Files.isRegularFile(Path.of(name))) {
      throw new BadInput(
          "There is no claim or file '%s'. The claims are: %s."
              .formatted(name, String.join(", ", ids)));
    }
    return Path.of(name);
  }

  private List<String> ids() {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .filter(name -> name.endsWith(EXTENSION) && !name.startsWith("."))
          .map(name -> name.substring(0, name.length() - EXTENSION.length()))
          .sorted()
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot list the claims in " + folder, failure);
    }
  }

  private static int rank(Claim claim) {
    return GROUPS.contains(claim.group()) ? GROUPS.indexOf(claim.group()) : GROUPS.size();
  }
}
