package dev.asyncbench.placement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.role.RoleProcess;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class ChildLogTest {
  @Test
  void aReasonThatARoleGaveStandsInPlaceOfItsLog() {
    var log = new ChildLog(UnaryOperator.identity());
    log.add("\tat a.Library.close");
    assertThat(log.tail()).contains("a.Library.close");

    log.add(RoleProcess.FAILURE_MARK + "The database stopped.");

    assertThat(log.tail()).isEqualTo("The database stopped.");
  }
}
