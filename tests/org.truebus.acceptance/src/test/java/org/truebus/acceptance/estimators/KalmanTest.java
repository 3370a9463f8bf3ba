package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.Series;

class KalmanTest {
  private final Sample mesh = Sample.of(SampleGrids.mesh());

  /** Stuart's equations 16.32 to 16.35, to the letter, from a vast first covariance. */
  @Test
  void followsTheEquationsOfTheThesis() {
    List<Meter> meters =
        mesh.scan().meters().stream()
            .map(meter -> meter.withBiasSigma(meter.type() == MeterType.P ? 0 : 0.01))
            .toList();
    Sample biased = Sample.of(mesh.truth(), meters);
    Series filter = Setups.series("kalman", "process-sigma=0.001");
    int n = mesh.truth().topology().stateCount() - 1;
    int m = meters.size();
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(n);
    RealMatrix r = diagonal(m, i -> Math.pow(biased.scan().sigma(i), 2));
    RealMatrix q = diagonal(m, i -> Math.pow(meters.get(i).biasSigma(), 2));
    RealMatrix p = identity;
    RealMatrix d = MatrixUtils.createRealMatrix(n, m);
    RealMatrix f = jacobian(filter.problem(biased), m, n);
    RealVector x = MatrixUtils.createRealVector(new double[n]);
    for (int scan = 0; scan < 6; scan++) {
      // Little noise keeps the network's equations linear.
      double[] noise = new Random(scan).doubles(m, -1e-5, 1e-5).toArray();
      RealVector z = MatrixUtils.createRealVector(noise);
      p = p.add(identity.scalarMultiply(1e-6));
      RealMatrix seen = f.multiply(p).add(d.transpose());
      RealMatrix h = seen.multiply(f.transpose()).add(f.multiply(d)).add(q).add(r);
      RealMatrix k = new QRDecomposition(h).getSolver().solve(seen).transpose();
      x = x.add(k.operate(z.subtract(f.operate(x))));
      p = p.subtract(k.multiply(seen));
      d = d.subtract(k.multiply(f.multiply(d).add(q)));

      double[] values = z.add(MatrixUtils.createRealVector(biased.scan().values())).toArray();
      Estimate estimate = filter.next(new Sample(mesh.truth(), biased.scan().withValues(values)));
      double[] moved = estimate.state().minus(mesh.truth());
      for (int j = 0; j < n; j++) {
        assertThat(moved[j + 1]).isCloseTo(x.getEntry(j), within(1e-9));
        assertThat(estimate.variance(j + 1)).isCloseTo(p.getEntry(j, j), withinPercentage(0.1));
      }
    }
  }

  private static RealMatrix diagonal(int size, IntToDoubleFunction entry) {
    return MatrixUtils.createRealDiagonalMatrix(
        IntStream.range(0, size).mapToDouble(entry).toArray());
  }

  /** Without the first column, which is the reference angle's. */
  private RealMatrix jacobian(Problem problem, int rows, int columns) {
    Jacobian jacobian = problem.equations().jacobian(mesh.truth());
    RealMatrix dense = MatrixUtils.createRealMatrix(rows, columns);
    for (int column = 0; column < columns; column++) {
      double[] unit = new double[columns + 1];
      unit[column + 1] = 1;
      dense.setColumn(column, jacobian.times(unit));
    }
    return dense;
  }

  @Test
  void keepsItsMemoryOfTheRestWhileOneBusIsOutOfSight() {
    Pipeline pipeline = Setups.pipeline(mesh.grid(), "kalman", "process-noise=fixed");
    double alone = pipeline.estimate(mesh.noisy(0).scan()).buses().get(1).vmSigma();
    IntStream.range(1, 30).forEach(seed -> pipeline.estimate(mesh.noisy(seed).scan()));
    Sample blind =
        mesh.losing(m -> m.id().contains("9") || m.isInjection() && m.id().endsWith("8"));

    ScanResult partial = pipeline.estimate(blind.noisy(30).scan());
    ScanResult whole = pipeline.estimate(mesh.noisy(31).scan());

    assertThat(partial.status()).isEqualTo(Status.PARTIAL);
    assertThat(whole.status()).isEqualTo(Status.SOLVED);
    assertThat(partial.buses().get(1).vmSigma()).isLessThan(alone / 4);
    assertThat(whole.buses().get(1).vmSigma()).isLessThan(alone / 4);
    assertThat(Runs.voltageError(whole, mesh.truth())).isLessThan(2e-3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kalman", "sequential"})
  void aFilterStartsAfreshAfterAJumpAndSaysSo(String estimator) {
    Sample heavy = Sample.of(SampleGrids.loaded(mesh.grid(), 1.6));
    Pipeline guarded = Setups.pipeline(mesh.grid(), estimator, "process-sigma=1e-4");
    Pipeline plain = Setups.pipeline(mesh.grid(), estimator, "process-sigma=1e-4", "restart=false");
    for (int seed = 0; seed < 10; seed++) {
      assertThat(Setups.restarted(guarded.estimate(mesh.noisy(seed).scan()))).isFalse();
      plain.estimate(mesh.noisy(seed).scan());
    }

    ScanResult result = guarded.estimate(heavy.scan());

    assertThat(Setups.restarted(result)).isTrue();
    assertThat(result.badMeters()).isEmpty();
    assertThat(Runs.voltageError(result, heavy.truth())).isLessThan(1e-6);
    assertThat(Runs.voltageError(plain.estimate(heavy.scan()), heavy.truth())).isGreaterThan(0.01);
  }

  @Test
  void saysWhenItLagsBehindARampThatIsTooSlowToRestartIt() {
    Pipeline filter = Setups.pipeline(mesh.grid(), "kalman", "process-sigma=1e-6");
    List<String> said =
        IntStream.range(0, 40)
            .mapToObj(k -> Sample.of(SampleGrids.loaded(mesh.grid(), 1 + 0.003 * k)).noisy(k))
            .flatMap(sample -> filter.estimate(sample.scan()).findings().stream())
            .map(finding -> finding.message())
            .toList();
    assertThat(said).first().asString().contains("lags", "process-sigma");
  }

  @Test
  void averagesAStillStateThatHasConstraints() {
    Sample held = mesh.holding(m -> m.isInjection() && m.bus() == SampleGrids.EMPTY_BUS);
    Series filter = Setups.series("kalman", "process-sigma=0");
    double first = filter.next(held.noisy(0)).variance(1);
    IntStream.range(1, 15).forEach(seed -> filter.next(held.noisy(seed)));
    assertThat(filter.next(held.noisy(15)).variance(1)).isCloseTo(first / 16, withinPercentage(2));
  }
}
