package org.truebus.sparse.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;

class KeptLuTest {
  private static final int SIDE = 12;

  private final Random random = new Random(1);
  private final BlockMatrix matrix = mesh();
  private final BlockLu fresh = new BlockLu(matrix.pattern());
  private final double[] right = random.doubles(2 * SIDE * SIDE).toArray();

  private BlockMatrix mesh() {
    int size = SIDE * SIDE;
    RowPattern.Builder rows = new RowPattern.Builder(size);
    for (int r = 0; r < size; r++) {
      for (int step : new int[] {0, 1, -1, SIDE, -SIDE}) {
        rows.add(Math.floorMod(r + step, size));
      }
      rows.endRow();
    }
    BlockMatrix a = new BlockMatrix(rows.build());
    for (int k = 0; k < a.values.length; k++) {
      a.values[k] = random.nextGaussian();
    }
    for (int r = 0; r < size; r++) {
      a.add(a.pattern().start(r), 0, 20, -20, 0);
    }
    return a;
  }

  @Test
  void aChangedEntryCostsAFewColumnsAndGivesTheFreshFactor() {
    KeptLu kept = fresh.kept();
    assertEquals(SIDE * SIDE, kept.update(matrix));
    for (int trial = 0; trial < 20; trial++) {
      matrix.values[random.nextInt(matrix.values.length)] += 1;
      assertTrue(kept.update(matrix) < SIDE * SIDE / 2);
      double[] expected = right.clone();
      fresh.solve(matrix, expected);
      double[] found = right.clone();
      kept.solve(found);
      assertArrayEquals(expected, found);
    }
    assertEquals(0, kept.update(matrix));
  }

  @Test
  void solvesWithTheTranspose() {
    KeptLu kept = fresh.kept();
    kept.update(matrix);
    double[] x = right.clone();
    kept.solveTransposed(x);
    double[] product = new double[x.length];
    matrix.multiplyTransposed(x, product);
    assertArrayEquals(right, product, 1e-12);
  }
}
