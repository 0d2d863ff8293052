package dev.asyncbench.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.service.blocking.BlockingInterpreter;
import dev.asyncbench.service.nonblocking.NonBlockingInterpreter;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The two interpreters are meant to be read side by side. */
class InterpretersTest {
  /** A method whose first parameter is one kind of step. */
  private static final Pattern STEP_METHOD =
      Pattern.compile("(?m)^  private \\S+ (\\w+)\\(\\s*Step\\.(\\w+) ");

  @ParameterizedTest
  @ValueSource(classes = {BlockingInterpreter.class, NonBlockingInterpreter.class})
  void eachKindOfStepHasAMethodOfItsNameInTheOrderOfStep(Class<?> interpreter) throws IOException {
    List<String> expected =
        kinds(Step.class).map(kind -> methodName(kind) + "(" + kind + ")").toList();

    assertThat(STEP_METHOD.matcher(source(interpreter)).results())
        .map(method -> method.group(1) + "(" + method.group(2) + ")")
        .containsExactlyElementsOf(expected);
  }

  @Test
  void theBlockingInterpreterShowsNoFuture() throws IOException {
    assertThat(source(BlockingInterpreter.class)).doesNotContain("Future", ".join()");
  }

  @ParameterizedTest
  @ValueSource(classes = {BlockingInterpreter.class, NonBlockingInterpreter.class})
  void theManualShowsRetryAsItIsWritten(Class<?> interpreter) throws IOException {
    var retry =
        Pattern.compile("(?ms)^  private \\S+ retry\\(.*?^  }$").matcher(source(interpreter));
    assertThat(retry.find()).isTrue();

    assertThat(read(Path.of("../../docs/models.md")))
        .contains("```java\n" + retry.group().stripIndent() + "\n```");
  }

  private static Stream<String> kinds(Class<?> type) {
    return type.isSealed()
        ? Arrays.stream(type.getPermittedSubclasses())
            .sorted((a, b) -> Boolean.compare(a.isSealed(), b.isSealed()))
            .flatMap(InterpretersTest::kinds)
        : Stream.of(type.getSimpleName());
  }

  private static String methodName(String kind) {
    return Character.toLowerCase(kind.charAt(0)) + kind.substring(1);
  }

  private static String source(Class<?> type) throws IOException {
    return read(Path.of("src/main/java", type.getName().replace('.', '/') + ".java"));
  }

  private static String read(Path file) throws IOException {
    return Files.readString(file).replace("\r\n", "\n");
  }
}
