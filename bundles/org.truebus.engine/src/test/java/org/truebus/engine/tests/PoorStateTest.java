package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;

/** The state that an estimator returns is tested, and not only the readings. */
class PoorStateTest {
  private static final Grid GRID = Networks.transmission(60, 1);
  private static final State TRUTH = new Metering(GRID).truth();

  private final Random random = new Random(1);

  private record Returning(Function<Problem, State> answer) implements Estimator {
    @Override
    public Set<MeterType> meterTypes() {
      return EnumSet.allOf(MeterType.class);
    }

    @Override
    public Session open(Settings settings) {
      return (problem, cancellation) -> Estimate.converged(problem, answer.apply(problem), 1);
    }
  }

  private Scan read(Grid grid, double load) {
    Grid loaded =
        grid.withSchedule(
            grid.loads().stream().map(l -> l.withPower(load * l.p(), load * l.q())).toList(),
            grid.generators().stream().map(g -> g.withOutput(load * g.p(), 0)).toList());
    return Metering.withNoise(new Metering(loaded).full().exact(), random);
  }

  private static List<Pipeline.Builder> pipelines(Function<Problem, State> answer) {
    Estimator estimator = new Returning(answer);
    return List.of(
        Pipeline.builder(GRID, "mine", estimator),
        Pipeline.builder(GRID, "mine", estimator).modelError(2),
        Pipeline.builder(GRID, "mine", estimator)
            .badData(
                "largest-residual",
                Estimates.TRUEBUS.plugins().badDataScheme("largest-residual").create()));
  }

  private static void assertPoor(Function<Problem, State> answer, Scan scan) {
    for (Pipeline.Builder pipeline : pipelines(answer)) {
      ScanResult result = pipeline.build().estimate(scan);
      assertThat(result.chiSquare().orElseThrow().passed()).isFalse();
      assertThat(result.badMeters()).isEmpty();
      assertThat(result.findings().get(0).kind()).isEqualTo(Finding.Kind.CONVERGENCE);
      assertThat(result.findings().get(0).message()).contains("mine returned does not fit");
    }
  }

  @Test
  void aFlatStateFails() {
    assertPoor(Problem::flatStart, read(GRID, 1));
  }

  @Test
  void aStaleStateFails() {
    assertPoor(problem -> TRUTH.on(problem.topology()), read(GRID, 1.1));
  }

  @Test
  void oneWrongBusFails() {
    double[] step = new double[TRUTH.vector().length];
    step[41] = 0.02;
    assertPoor(problem -> TRUTH.plus(step).on(problem.topology()), read(GRID, 1));
  }

  @Test
  void theTruthPasses() {
    for (Pipeline.Builder builder : pipelines(problem -> TRUTH.on(problem.topology()))) {
      Pipeline pipeline = builder.build();
      for (int scan = 0; scan < 20; scan++) {
        assertThat(pipeline.estimate(read(GRID, 1)).chiSquare().orElseThrow().poorState())
            .isFalse();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"wls", "lav", "line-flow", "tracking", "sequential", "kalman"})
  void soundEstimatorsPassAsTheLoadMoves(String estimator) {
    for (double modelError : new double[] {0, 0.02}) {
      Grid real = GRID.withBranches(GRID.branches().stream().map(b -> off(b, modelError)).toList());
      for (Pipeline.Builder builder :
          List.of(
              Estimates.TRUEBUS.pipeline(GRID, estimator),
              Estimates.TRUEBUS.pipeline(GRID, estimator, "none").modelError(100 * modelError))) {
        Pipeline pipeline = builder.build();
        for (int scan = 0; scan < 15; scan++) {
          ScanResult result = pipeline.estimate(read(real, 1 + 0.005 * scan));
          assertThat(result.chiSquare().orElseThrow().poorState())
              .as("model error %s, scan %d: %s", modelError, scan, result.findings())
              .isFalse();
        }
      }
    }
  }

  private Branch off(Branch branch, double share) {
    PiSection pi = branch.section();
    return branch.withSection(
        PiSection.of(
            pi.r() * (1 + share * random.nextGaussian()),
            pi.x() * (1 + share * random.nextGaussian()),
            pi.bFrom() + pi.bTo()));
  }

  @Test
  void aRobustStateIsNotBlamedForAGrossError() {
    Scan scan = Metering.withError(read(GRID, 1), 40, 100);
    ScanResult result = Estimates.TRUEBUS.pipeline(GRID, "lav", "none").build().estimate(scan);

    assertThat(result.chiSquare().orElseThrow().passed()).isFalse();
    assertThat(Estimates.findings(result, Finding.Kind.CONVERGENCE)).isEmpty();
  }
}
