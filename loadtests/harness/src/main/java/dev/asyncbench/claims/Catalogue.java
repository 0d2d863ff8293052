package dev.asyncbench.claims;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.store.RunFolder;
import dev.asyncbench.workload.RuntimeKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The claims that come with asyncbench. Each form of a claim is a file named for its id: the JVM's
 * in the folder itself, and .NET's in {@code dotnet}.
 */
public final class Catalogue {
  /** The short set. */
  public static final String HEADLINE = "headline";

  private static final List<String> GROUPS =
      List.of("Scale", "Composition", "Failure", "Overload", "Overhead");
  private static final String EXTENSION = ".yaml";

  /** By group, with a user's own groups last. */
  static final Comparator<Claim> ORDER =
      Comparator.comparingInt(
          claim -> GROUPS.contains(claim.group()) ? GROUPS.indexOf(claim.group()) : GROUPS.size());

  private final List<Path> folders;

  public Catalogue(Path folder) {
    folders = List.of(folder, folder.resolve(RuntimeKind.DOTNET.key()));
  }

  /** The names that stand for several claims. */
  public static List<String> sets() {
    return Stream.concat(Stream.of(HEADLINE), GROUPS.stream().map(RunFolder::slug)).toList();
  }

  /** As {@link #selectForms}, with one form of each claim: the JVM's, where there is one. */
  public List<Claim> select(List<String> names, List<String> overrides) {
    Set<String> seen = new HashSet<>();
    return selectForms(names, overrides).stream().filter(claim -> seen.add(claim.id())).toList();
  }

  /**
   * Every form of the claims that the user named, or of all of them by group.
   *
   * @param names ids, {@link #sets}, or paths of claim files
   * @throws BadInput with the mistakes of every file
   */
  public List<Claim> selectForms(List<String> names, List<String> overrides) {
    Map<List<?>, Claim> claims = new LinkedHashMap<>();
    List<String> mistakes = new ArrayList<>();
    for (Path file :
        (names.isEmpty() ? ids() : names)
            .stream().flatMap(name -> filesOf(name, mistakes).stream()).distinct().toList()) {
      try {
        Claim claim = ClaimReader.read(file, overrides);
        Claim earlier = claims.putIfAbsent(List.of(claim.id(), claim.runtime()), claim);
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
      throw new BadInput(mistakes.stream().distinct().collect(Collectors.joining("\n")));
    }
    return names.isEmpty()
        ? claims.values().stream().sorted(ORDER).toList()
        : List.copyOf(claims.values());
  }

  /** What to give {@code asyncbench claims} for this claim: its id, or else its file. */
  String argumentFor(Claim claim) {
    return formsOf(claim.id()).contains(claim.file()) ? claim.id() : claim.file().toString();
  }

  /** Whether it runs just what a built-in claim does, wherever it was read from. */
  boolean has(Claim claim) {
    return formsOf(claim.id()).stream()
        .anyMatch(file -> ClaimReader.read(file, List.of()).sameTestAs(claim));
  }

  private List<Path> filesOf(String name, List<String> mistakes) {
    if (ids().contains(name)) {
      return formsOf(name);
    }
    if (!name.matches("[\\w-]*") || Files.isRegularFile(Path.of(name))) {
      return List.of(Path.of(name));
    }
    if (sets().contains(RunFolder.slug(name))) {
      return selectForms(List.of(), List.of()).stream()
          .filter(claim -> isIn(claim, RunFolder.slug(name)))
          .map(Claim::file)
          .toList();
    }
    mistakes.add(
        "There is no claim or file '%s'. The claims are: %s. The sets are: %s."
            .formatted(name, String.join(", ", ids()), String.join(", ", sets())));
    return List.of();
  }

  /** Whether a claim belongs to one of the {@link #sets}. */
  public static boolean isIn(Claim claim, String set) {
    return set.equals(HEADLINE)
        ? claim.wording().headline()
        : RunFolder.slug(claim.group()).equals(set);
  }

  private List<Path> formsOf(String id) {
    return folders.stream()
        .map(folder -> folder.resolve(id + EXTENSION))
        .filter(Files::isRegularFile)
        .toList();
  }

  private List<String> ids() {
    return folders.stream()
        .flatMap(folder -> Stream.ofNullable(folder.toFile().list()).flatMap(Arrays::stream))
        .filter(name -> name.endsWith(EXTENSION) && !name.startsWith("."))
        .map(name -> name.substring(0, name.length() - EXTENSION.length()))
        .distinct()
        .sorted()
        .toList();
  }
}
