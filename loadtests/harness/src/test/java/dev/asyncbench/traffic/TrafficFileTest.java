package dev.asyncbench.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.input.DecimalMark;
import dev.asyncbench.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these files, ~ stands for a line break. */
class TrafficFileTest {
  private static final Traffic CURVE =
      new Traffic(
          List.of(
              new Traffic.Sample(0, 950),
              new Traffic.Sample(60, 1200),
              new Traffic.Sample(180, 12.5)));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,950~60,1200~180,12.5",
        "seconds,rate~10,950~70,1200~190,12.5~",
        "minute\trequests per second~0\t950~1\t1200~3\t12.5",
        "rps,t~950,0~1200,60~12.5,180",
        "time rate~0s 950~1m 1200~3m 12.5",
        "\ufeff\"Time\",\"sum(rate(x[1m]))\"\r~2025-03-07 10:00:00,950 req/s\r~2025-03-07 10:01:00,1.20K req/s\r~2025-03-07 10:02:00,\r~2025-03-07 10:03:00,12.5 req/s",
        "sep=,~Time,A~1741341540000,~1741341600000,950~1741341660000,1200~1741341720000,undefined~1741341780000,12.5",
        "Time,A~1741341600,950~1741341660,1.2e3~1741341780,12.5",
        "Friday's traffic;~;~Zeit;Anfragen~07.03.2025 10:00;950~07.03.2025 10:01;1.200~07.03.2025 10:03;12,5~;~Total;2.162,5",
        "Time,Rate~3/7/2025 11:59 PM,950~3/8/2025 12:00 AM,\"1,200\"~3/8/2025 12:02 AM,12.5",
        "Time,Rate~07/03/2025 23:59,950~08/03/2025 00:00,1200~08/03/2025 00:02,12.5",
        "Date,Time,Rate,Note~2025-03-07,10:00:00,950,~2025-03-07,10:01:00,1200,sale~2025-03-07,10:03:00,12.5,",
        "Time;Rate~7 Mar 2025 10:00;950~07-Mar-25 10:01;1200~March 7, 2025 10:03;12,5",
        "23:59,950~00:00,1200~00:02,12.5",
        "at,n~2025-03-30T01:59:00+01:00,950~2025-03-30T03:00:00+02:00,1200~2025-03-30T01:02:00.000Z,12.5",
        "Time,Rate~45723.4166667,950~45723.4173611,1200~45723.41875,12.5",
        "Time,Rate~10:03,12.5~10:01,1200~10:00,950"
      })
  void readsACurveAsItIsSaved(String text) throws IOException {
    assertThat(read(text, null, null)).isEqualTo(CURVE);
  }

  @Test
  void keysSettleWhatAFileLeavesOpen() throws IOException {
    String two = "Time,eu,US~0,1,950~60,2,1200~180,3,12.5";
    assertThat(read(two, "us", null)).isEqualTo(CURVE);
    assertThat(read(two, "3", null)).isEqualTo(CURVE);
    assertThat(read("0\t950~60\t1.200", null, DecimalMark.COMMA).peak().rate()).isEqualTo(1200);
  }

  @Test
  void aStoredCurveReadsBackTheSameWithItsSteps() throws IOException {
    Traffic steps = read("0,1.204~40000.5,0.001~40000.5,1e7~50000,0", null, null);
    assertThat(read(steps.toCsv(), null, null)).isEqualTo(steps);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          rate~100~200~300                          | :4: the curve has no times
          day,rate~Mon,100~Tue,200                  | :3: the curve has no times
          eu rps,us rps~100,5~200,6                 | :1: the curve has no times
          time,rate                                 | :1: there are no times
          time,rate~0,100                           | :2: a curve needs two rows
          time,rate~0,100~20,200~10,300             | :4: this time is out of order
          time,rate~10:00,1~10:00,2~10:01,3         | :3: this time is the same
          time,rate~0,100~soon,200                  | :3: 'soon' is not a time
          time,rate~2025-02-28,1~2025-02-30,2       | :3: '2025-02-30' is not a date
          time,rate~0,100~10,-5                     | :3: '-5' is not a rate
          time,rate~0,100~10,#DIV/0!                | :3: '#DIV/0!' is not a rate
          time,rate~0,#REF!~10,5~20,6               | :2: '#REF!' is not a rate
          Time,p99~10:00,480 ms~10:01,510 ms        | :2: '480 ms' is a time
          time,rate~0,950~10,1,200                  | :3: this row has more cells
          time,eu,us~0,1,2~10,3,4                   | :1: several columns could be the rate
          time\trate~0\t950~10\t1.200               | :3: '1.200' could have decimals or thousands
          time,rate~0,0~10,0                        | : the curve has no traffic
          """)
  void refusesWithThePlaceAndTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text, null, null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("curve.csv" + message);
  }

  @Test
  void refusesTooManyRows() {
    assertThatThrownBy(() -> read("1,1~".repeat(60_000), null, null))
        .hasMessageContaining("over the limit of 50000 rows");
  }

  private Traffic read(String text, String column, DecimalMark decimal) throws IOException {
    Path file = Files.writeString(folder.resolve("curve.csv"), text.replace('~', '\n'));
    return new TrafficFile(file, column, decimal).read();
  }
}
