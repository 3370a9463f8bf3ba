package org.truebus.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;

/**
 * The baselines for one workload, each in a process that solves once for every line that it is
 * sent, and answers with the milliseconds.
 */
final class Peers implements AutoCloseable {
  static final Peers NONE = new Peers(Optional.empty(), Optional.empty());

  private static final Path CHOLMOD = Path.of("releng/benchmarks/target/cholmod");
  private static final String SCRIPT = "releng/benchmarks/src/main/python/pgm.py";
  private static final int SECONDS = 3600;
  private static final int SOLVES = 5;

  private final Optional<Child> powerGridModel;
  private final Optional<Child> cholmod;

  private Peers(Optional<Child> powerGridModel, Optional<Child> cholmod) {
    this.powerGridModel = powerGridModel;
    this.cholmod = cholmod;
  }

  /** Those that are to be had. Their inputs go beside the meter file. */
  static Peers start(Workload work, Path meters, String truebus, Optional<String> python)
      throws IOException {
    Optional<Child> powerGridModel = Optional.empty();
    if (python.isPresent()) {
      String model = meters.resolveSibling("pgm.json").toString();
      Child.run(truebus, "convert", work.file().toString(), meters.toString(), "--to", model);
      powerGridModel = Optional.of(new Child(List.of(python.get(), SCRIPT, model), "", SECONDS));
    }
    Optional<Child> cholmod = Optional.empty();
    if (Files.isExecutable(CHOLMOD)) {
      Path gain = meters.resolveSibling("gain.mtx");
      try (Writer out = Files.newBufferedWriter(gain)) {
        writeGain(Problem.of(work.grid(), work.first()), out);
      }
      cholmod = Optional.of(new Child(List.of(CHOLMOD.toString(), gain.toString()), "", SECONDS));
    }
    Peers peers = new Peers(powerGridModel, cholmod);
    peers.powerGridModel(); // Neither is still loading when a clock starts.
    peers.cholmod();
    return peers;
  }

  /** One Newton-Raphson estimate; NaN without that peer. */
  double powerGridModel() throws IOException {
    return time(powerGridModel);
  }

  /** One factorization and solve; NaN without that peer. */
  double cholmod() throws IOException {
    return time(cholmod);
  }

  private static double time(Optional<Child> peer) throws IOException {
    if (peer.isEmpty()) {
      return Double.NaN;
    }
    double[] times = new double[SOLVES];
    for (int k = 0; k < times.length; k++) {
      peer.get().send(new byte[] {'\n'});
      times[k] = Double.parseDouble(peer.get().receive().text());
    }
    return Series.median(times);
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

  @Override
  public void close() throws IOException {
    for (Optional<Child> peer : List.of(powerGridModel, cholmod)) {
      if (peer.isPresent()) {
        peer.get().close();
      }
    }
  }
}
