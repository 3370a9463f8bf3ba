package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.sparse.Lu;
import org.truebus.sparse.SparseMatrix;

class LuTest {
  /** Unsymmetric in pattern and values, and strong on the diagonal or just beside it. */
  private static double[][] random(int size, Random places, Random values, int beside) {
    double[][] a = new double[size][size];
    for (int row = 0; row < size; row++) {
      a[row][row ^ beside] = row % 3 == 0 ? -20 : 20;
      for (int k = 0; k < 3; k++) {
        a[row][places.nextInt(size)] += values.nextGaussian();
      }
    }
    return a;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 8, 60, 300})
  void solvesAndRefactorsFromSeveralThreads(int size) {
    for (int beside = 0; beside < 2; beside++) {
      double[][] a = random(size, new Random(1), new Random(2), beside);
      Lu lu = beside == 0 ? Lu.of(Dense.sparse(a)) : Lu.ofPairs(Dense.sparse(a));
      int off = beside;
      IntStream.range(0, 8)
          .parallel()
          .forEach(
              k -> {
                double[][] other = random(size, new Random(1 + k % 2), new Random(k), off);
                double[] x = new Random(k).doubles(size).toArray();
                assertThat(lu.refactor(Dense.sparse(other)).solve(Dense.times(other, x)))
                    .containsExactly(x, within(1e-10));
                assertThat(lu.solve(Dense.times(a, x))).containsExactly(x, within(1e-10));
              });
    }
  }

  @Test
  void anIslandWithoutAReferenceIsSingular() {
    for (int width = 1; width <= 2; width++) {
      SparseMatrix.Builder b = SparseMatrix.builder(7 * width, 7 * width);
      for (int from = 0; from < 7 * width; from++) {
        int to = (from + width) % (7 * width);
        double y = 1 / (0.013 + 0.07 * from);
        b.add(from, from, y).add(to, to, y).add(from, to, -y).add(to, from, -y);
      }
      Lu floating = width == 1 ? Lu.of(b.build()) : Lu.ofPairs(b.build());
      assertThat(floating.isSingular()).isTrue();
      double[] zeros = new double[7 * width];
      assertThatThrownBy(() -> floating.solve(zeros)).isInstanceOf(ArithmeticException.class);
      assertThat(floating.refactor(b.add(0, 0, 1).add(1, 1, 1).build()).isSingular()).isFalse();
    }
  }

  @Test
  void refusesWrongShapes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lu.of(SparseMatrix.builder(2, 3).build()))
        .withMessageContaining("2 by 3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lu.ofPairs(SparseMatrix.builder(3, 3).build()));
    assertThat(Lu.of(SparseMatrix.builder(0, 0).build()).solve(new double[0])).isEmpty();
  }
}
