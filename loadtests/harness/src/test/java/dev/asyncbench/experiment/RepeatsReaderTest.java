package dev.asyncbench.experiment;

import static dev.asyncbench.experiment.ExperimentFiles.SMALL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.run.Plan;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepeatsReaderTest {
  private static final String PRECISE = SMALL + "repeats: { within: 10%, of: cpu }\n";

  @TempDir Path directory;

  @Test
  void aPrecisionIsStoredWithItsRun() {
    Experiment experiment = new ExperimentFiles(directory).read(PRECISE);
    ExperimentWriter.write(experiment, directory);

    assertThat(experiment.precision()).isEqualTo(new Precision(0.1, Figure.CPU));
    assertThat(experiment.repeats()).isEqualTo(12);
    assertThat(ExperimentReader.read(directory.resolve("experiment.yaml"))).isEqualTo(experiment);
  }

  @Test
  void aCountOrAQuickRunTakesItsPlace() {
    var files = new ExperimentFiles(directory);

    assertThat(files.read(PRECISE, "repeats=4").precision()).isNull();
    assertThat(Plan.of(files.read(PRECISE), true).experiment().precision()).isNull();
  }

  @Test
  void oneThatCouldNeverBeMetIsRefused() {
    var files = new ExperimentFiles(directory);

    assertThat(files.refusal(PRECISE, "services.netty="))
        .contains("given.yaml:9: repeats", "one service has none");
    assertThat(files.refusal(PRECISE, "repeats.within=0%")).contains("no interval is that narrow");
    assertThat(files.refusal(PRECISE, "repeats.of=slow_share")).contains("Set load.slow");
  }
}
