package dev.asyncbench.placement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.role.RoleProcess;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChildLogTest {
  @ParameterizedTest
  @CsvSource({
    "'Handler dispatch failed: java.lang.OutOfMemoryError: Java heap space', true",
    "Exception: java.lang.OutOfMemoryError thrown from the UncaughtExceptionHandler, true",
    "Unhandled exception. System.OutOfMemoryException, true",
    "FATAL ERROR: Allocation failed - JavaScript heap out of memory, true",
    "'java.lang.OutOfMemoryError: unable to create native thread', false",
    "'Picked up JAVA_TOOL_OPTIONS: -XX:+ExitOnOutOfMemoryError', false",
    "'[class,load] java.lang.OutOfMemoryError source: shared objects file', false"
  })
  void aHeapThatRanOutIsRememberedAfterItsLineIsCut(String line, boolean ranOut) {
    var log = new ChildLog(UnaryOperator.identity());
    IntStream.range(0, 2000).forEach(index -> log.add(index == 1000 ? line : "ordinary"));

    assertThat(log.take()).doesNotContain(line);
    assertThat(log.memoryErrors().get(ProcessMeters.HEAP_EXHAUSTED).isPresent()).isEqualTo(ranOut);
  }

  @Test
  void aReasonThatARoleGaveStandsInPlaceOfItsLog() {
    var log = new ChildLog(UnaryOperator.identity());
    log.add("\tat a.Library.close");
    assertThat(log.tail()).contains("a.Library.close");

    log.add(RoleProcess.FAILURE_MARK + "The database stopped.");

    assertThat(log.tail()).isEqualTo("The database stopped.");
  }
}
