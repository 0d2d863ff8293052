package dev.asyncbench.report;

import static dev.asyncbench.simulator.SimulatedService.async;
import static dev.asyncbench.simulator.SimulatedService.pool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.simulator.SimulatedRun;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.workload.Route;
import org.junit.jupiter.api.Test;

class TerminalReportTest {
  private static String render(SimulatedRun run, boolean colour) {
    Results results = run.analyse();
    return TerminalReport.render(results.run(), results, colour);
  }

  @Test
  void putsExpectationsFirstAndTheAnswerLast() {
    var faster =
        new Expectation(Figure.THROUGHPUT, "netty", "pool", 600.0, Route.ALL, 1.3, null, 0.001);
    String text = render(SimulatedRun.standard().expect(faster), false);
    assertThat(text)
        .containsSubsequence(
            "Expectations",
            "holds",
            "Validity",
            "threads",
            "p99",
            "p50 the same within 5%",
            "0% or more",
            "overloaded (threads)",
            "at least 1.4",
            "Answer",
            "growing")
        .doesNotContain("\033")
        .matches("\\p{ASCII}*");
  }

  @Test
  void keepsWithinItsWidthAndLetsNoNameControlTheTerminal() {
    SimulatedRun run =
        SimulatedRun.of(
                pool("p".repeat(120), 100).ending(LevelData.Ending.STUCK),
                async("a\033[2Jb").invalidAttempts(2))
            .named("n\r", "q ".repeat(90))
            .routes("r".repeat(64), "other");
    String text = render(run, false);
    assertThat(text.lines()).allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(100));
    assertThat(text).contains("invalid: generator-late", "stuck").doesNotContain("\033", "\r");
    assertThat(render(run, true)).contains("\033[31m").doesNotContain("\033[2J");
  }
}
