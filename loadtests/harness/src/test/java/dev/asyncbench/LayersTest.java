package dev.asyncbench;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the harness's packages to the layers in the manual's table, which is the only list. */
class LayersTest {
  private static final String ROOT = "dev.asyncbench.";
  private static final Pattern ROW = Pattern.compile("(?m)^\\| (\\d+) \\| `(\\w+)` \\|");

  private static final List<JavaClass> CLASSES = classes();

  @Test
  void theManualGivesEveryPackageALayer() throws IOException {
    assertThat(CLASSES.stream().map(LayersTest::packageOf).distinct())
        .containsExactlyInAnyOrderElementsOf(layers().keySet());
  }

  @Test
  void aPackageUsesOnlyLowerLayers() throws IOException {
    Map<String, Integer> layers = layers();

    assertThat(
            inUse()
                .filter(
                    use -> !packageOf(use.getOriginClass()).equals(packageOf(use.getTargetClass())))
                .filter(
                    use ->
                        layers.getOrDefault(packageOf(use.getTargetClass()), -1)
                            >= layers.get(packageOf(use.getOriginClass()))))
        .isEmpty();
  }

  @Test
  void aClaimsVerdictKnowsNothingOfChartsOrPages() {
    Set<String> drawing = Set.of("ClaimCharts", "ClaimSection", "ClaimsPage", "ClaimsReport");

    assertThat(
            inUse()
                .filter(use -> packageOf(use.getOriginClass()).equals("claims"))
                .filter(use -> !drawing.contains(outermostName(use.getOriginClass())))
                .filter(
                    use ->
                        Set.of("Chart", "Block", "Table", "Page", "ClaimCharts")
                            .contains(outermostName(use.getTargetClass()))))
        .isEmpty();
  }

  /** They are kept only for users' programs, and are exempt from the rules above. */
  @Test
  void nothingElseUsesADeprecatedType() {
    assertThat(
            inUse()
                .filter(
                    use ->
                        use.getTargetClass().getName().startsWith(ROOT)
                            && use.getTargetClass().isAnnotatedWith(Deprecated.class)))
        .isEmpty();
  }

  /** Every use of one class by another, apart from those in deprecated code. */
  private static Stream<Dependency> inUse() {
    return CLASSES.stream()
        .filter(type -> !type.isAnnotatedWith(Deprecated.class))
        .flatMap(
            type -> {
              List<String> deprecated =
                  type.getMembers().stream()
                      .filter(member -> member.isAnnotatedWith(Deprecated.class))
                      .map(member -> "<" + member.getFullName() + ">")
                      .toList();
              return type.getDirectDependenciesFromSelf().stream()
                  .filter(use -> deprecated.stream().noneMatch(use.getDescription()::contains));
            });
  }

  private static List<JavaClass> classes() {
    JavaClasses all = new ClassFileImporter().importPath("target/classes");
    return all.stream().filter(type -> type.getName().startsWith(ROOT)).toList();
  }

  private static Map<String, Integer> layers() throws IOException {
    return ROW.matcher(Files.readString(Path.of("../../docs/architecture.md")))
        .results()
        .collect(Collectors.toMap(row -> row.group(2), row -> Integer.valueOf(row.group(1))));
  }

  private static String packageOf(JavaClass type) {
    return type.getPackageName().replace(ROOT, "");
  }

  private static String outermostName(JavaClass type) {
    return type.getName().replaceAll(".*\\.|\\$.*", "");
  }
}
