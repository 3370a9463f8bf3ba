package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.sparse.NormalEquations;
import org.truebus.sparse.SparseMatrix;

class NormalEquationsTest {
  @ParameterizedTest
  @CsvSource({"1,false", "1,true", "9,false", "9,true", "40,false", "40,true"})
  void agreesWithDenseArithmetic(int n, boolean pairs) {
    Random random = new Random(n);
    double[][] h = new double[3 * n][n];
    double[][] prior = new double[n][n];
    for (int k = 0; k < 3 * h.length; k++) {
      h[k / 3][random.nextInt(n)] += random.nextGaussian();
    }
    for (int i = 0; i < n; i++) {
      int j = random.nextInt(n);
      prior[i][i] += 2;
      prior[j][j] += 1;
      prior[i][j] -= 1;
      prior[j][i] -= 1;
    }
    double[] weights = random.doubles(h.length).map(w -> w < 0.2 ? 0 : w).toArray();
    double[] z = random.doubles(h.length).toArray();
    double[][] gain = Arrays.stream(prior).map(double[]::clone).toArray(double[][]::new);
    double[] g = new double[n];
    for (int row = 0; row < h.length; row++) {
      for (int i = 0; i < n; i++) {
        g[i] += h[row][i] * weights[row] * z[row];
        for (int j = 0; j < n; j++) {
          gain[i][j] += h[row][i] * weights[row] * h[row][j];
        }
      }
    }
    double[][] inverse = Dense.inverse(gain);

    NormalEquations.Builder builder =
        NormalEquations.of(Dense.sparse(h), weights).withPrior(Dense.sparse(prior));
    NormalEquations first = (pairs ? builder.inPairs() : builder).factorize();
    NormalEquations again = builder.reusing(first).factorize();

    double[] x = Dense.times(inverse, g);
    assertThat(again.fit(z)).containsExactly(x, within(1e-10));
    assertThat(first.solve(g)).containsExactly(x, within(1e-10));
    assertThat(NormalEquations.of(Dense.sparse(gain)).factorize().solve(g))
        .containsExactly(x, within(1e-10));
    for (int i = 0; i < n; i++) {
      assertThat(first.variances()[i]).isCloseTo(inverse[i][i], within(1e-10));
    }
    assertThat(first.fittedVariances())
        .containsExactly(
            Arrays.stream(h)
                .mapToDouble(row -> Dense.dot(row, Dense.times(inverse, row)))
                .toArray(),
            within(1e-10));
  }

  @Test
  void holdsExactRowsAndFixedUnknowns() {
    SparseMatrix h =
        Dense.sparse(new double[][] {{1, 1, 0}, {0, 0, 1}, {0, 1, 1}, {0, 2, 2}, {0, 1, 0}});
    double exact = Double.POSITIVE_INFINITY;
    BitSet first = new BitSet();
    first.set(0);
    NormalEquations gain =
        NormalEquations.of(h, new double[] {1, 1, exact, exact, 0}).holding(first).factorize();

    assertThat(gain.fit(new double[] {1, 2, 5, 10, Double.NaN}))
        .containsExactly(new double[] {0, 2, 3}, within(1e-12));
    assertThat(gain.variances()).containsExactly(new double[] {0, 0.5, 0.5}, within(1e-12));
    assertThat(gain.dependentRows()).isEqualTo(1);
    assertThat(gain.isSingular()).isFalse();
    assertThat(NormalEquations.of(h, new double[] {1, 1, 0, 0, 0}).factorize().isSingular())
        .isTrue();
  }
}
