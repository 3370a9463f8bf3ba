package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.ResultSink;
import org.truebus.engine.run.Runner;
import org.truebus.io.ScanSource;

class RunnerTest {
  private final Grid grid = Sketch.of("AB BC CA").loads("BC").grid();
  private final Scan readings = new Metering(grid).full().exact();
  private final List<String> log = new ArrayList<>();

  private final ResultSink sink =
      new ResultSink() {
        @Override
        public void accept(ScanResult result) {
          log.add(result.scan().time());
        }

        @Override
        public void finish() {
          log.add("finish");
        }

        @Override
        public void close() {
          log.add("close");
        }
      };

  @Test
  void laterScanThatIsRefusedIsSkipped() throws IOException {
    Runner.Tally tally = refusing(2).warnings(log::add).run(series("1", "2", "3"), List.of(sink));
    assertThat(log)
        .containsExactly("1", "the scan at 2 is skipped: not this one", "3", "finish", "close");
    assertThat(tally).isEqualTo(new Runner.Tally(3, 2, 1, false));
  }

  @Test
  void firstScanThatIsRefusedFailsTheRun() throws IOException {
    assertThatThrownBy(() -> refusing(1).run(series("1", "2"), List.of(sink)))
        .isInstanceOf(RefusalException.class);
    assertThat(log).containsExactly("close");
    assertThat(refusing(1).skipRefusedFirst(true).run(series("1", "2"), List.of()).solved())
        .isOne();
  }

  @Test
  void runThatIsStoppedFinishesAndReadsNoFurther() throws IOException {
    ScanSource scans = series("1", "2", "3");
    assertThat(refusing(0).until(() -> log.size() == 2).run(scans, List.of(sink)).stopped())
        .isTrue();
    assertThat(log).containsExactly("1", "2", "finish", "close");
    assertThat(scans.toList()).hasSize(1);
  }

  @Test
  void runThatIsCancelledDoesNotFinish() {
    Runner runner = refusing(0).cancellation(() -> !log.isEmpty());
    assertThatThrownBy(() -> runner.run(series("1", "2"), List.of(sink)))
        .isInstanceOf(CancellationException.class);
    assertThat(log).containsExactly("1", "close");
  }

  @Test
  void settingsReachThePipeline() {
    Settings settings =
        new Settings(Map.of("estimator", "lav", "bad-data", "none", "threshold", "5"));
    ScanResult result = Estimates.TRUEBUS.pipeline(grid, settings).build().estimate(readings);
    assertThat(List.of(result.estimator(), result.badDataScheme(), result.threshold()))
        .isEqualTo(List.of("lav", "none", 5.0));
    Map<String, String> odd = Map.of("a", "1;2,3=4", "b", "");
    assertThat(EstimateOptions.SET.parse(EstimateOptions.pairs(odd)).given()).isEqualTo(odd);
  }

  private ScanSource series(String... times) {
    return ScanSource.of(
        Stream.of(times)
            .map(time -> new Scan(time, readings.meters(), readings.values(), readings.sigmas()))
            .toList());
  }

  /** A runner whose scheme refuses the scan with this number. */
  private Runner refusing(int number) {
    BadDataScheme scheme =
        new BadDataScheme() {
          private int scans;

          @Override
          public Set<MeterType> meterTypes() {
            return Set.of(MeterType.values());
          }

          @Override
          public Session open(Settings settings) {
            return inquiry -> {
              if (++scans == number) {
                throw new RefusalException("not this one");
              }
              return Identification.clean(inquiry.first());
            };
          }
        };
    Pipeline.Builder builder = Estimates.TRUEBUS.pipeline(grid, "wls").badData("choosy", scheme);
    return new Runner(builder.modelErrors(false).build());
  }
}
