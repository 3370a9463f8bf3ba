package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockLuTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 40, 150})
  void solvesAnUnsymmetricMatrix(int size) {
    Random random = new Random(size);
    RowPattern graph = Dense.randomRows(random, size).pattern().columnGraph();
    RowPattern.Builder rows = new RowPattern.Builder(size);
    for (int row = 0; row < size; row++) {
      rows.add(row);
      IntStream.range(graph.start(row), graph.end(row)).map(graph::column).forEach(rows::add);
      rows.endRow();
    }
    BlockMatrix a = Dense.filled(rows.build(), random);
    IntStream.range(0, size).forEach(row -> a.add(a.pattern().start(row), 0, 20, -20, 0));
    double[] x = random.doubles(2 * size).toArray();
    double[] b = Dense.times(Dense.of(a), x);

    new BlockLu(a.pattern()).solve(a, b);
    assertThat(b).containsExactly(x, within(1e-10));
  }
}
