package org.truebus.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;

/** The baseline: CHOLMOD, in a process of its own, on a workload's gain matrix. */
final class Cholmod {
  private static final Path PROGRAM = Path.of("releng/benchmarks/target/cholmod");

  private Cholmod() {}

  /** Milliseconds for one factorization and solve; NaN if the baseline was not built. */
  static double time(Workload work) throws IOException {
    if (!Files.isExecutable(PROGRAM)) {
      return Double.NaN;
    }
    Process process = new ProcessBuilder(PROGRAM.toString()).start();
    try (Writer out = process.outputWriter()) {
      writeGain(Problem.of(work.grid(), work.first()), out);
    }
    return Double.parseDouble(process.inputReader().readLine());
  }

  /** The lower triangle of HᵀWH at a flat start, with the reference angle held. */
  private static void writeGain(Problem problem, Writer out) throws IOException {
    Jacobian h = problem.equations().jacobian(problem.flatStart());
    long n = problem.stateCount();
    Map<Long, Double> entries = new HashMap<>();
    for (int i = 0; i < problem.meterCount(); i++) {
      for (int a = 0; a < h.length(i); a++) {
        for (int b = 0; b < h.length(i); b++) {
          if (h.column(i, a) >= h.column(i, b)) {
            double product =
                h.derivative(i, a) * h.derivative(i, b) / Math.pow(problem.sigma(i), 2);
            entries.merge(h.column(i, a) * n + h.column(i, b), product, Double::sum);
          }
        }
      }
    }
    IntStream.range(0, problem.stateCount())
        .filter(problem::isFixed)
        .forEach(k -> entries.put(k * n + k, 1e30));
    out.write("%%MatrixMarket matrix coordinate real symmetric\n");
    out.write(n + " " + n + " " + entries.size() + "\n");
    for (Map.Entry<Long, Double> entry : entries.entrySet()) {
      out.write(
          1 + entry.getKey() / n + " " + (1 + entry.getKey() % n) + " " + entry.getValue() + "\n");
    }
  }
}
