package dev.asyncbench.claims;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A statement, and the experiment or benchmark that puts it to the test.
 *
 * @param id also the name of its folder in a stored run
 * @param extendsAdvice whether the statement goes further than the advice is usually put
 * @param dotnet the .NET construct that it was made about; empty if the file names none
 * @param conditions where the verdict applies
 * @param criterion all of these must be shown for the claim to hold
 * @param control all of these must be shown for there to be any verdict
 * @param beside figures that are reported and not judged
 */
public record Claim(
    String id,
    Path file,
    String group,
    String statement,
    boolean extendsAdvice,
    String dotnet,
    String jvm,
    String conditions,
    List<Check> criterion,
    List<Check> control,
    List<Check> beside,
    Metric chart,
    Subject subject) {

  Stream<Check> checks() {
    return Stream.of(criterion, control, beside).flatMap(List::stream);
  }
}
