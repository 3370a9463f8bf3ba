package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.truebus.core.estimation.Problem;
import org.truebus.core.internal.equations.GainFactor;
import org.truebus.core.internal.equations.Linearization;
import org.truebus.core.internal.equations.PortEquations;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.internal.equations.Targets;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Timing;
import org.truebus.engine.run.MeterCheck;
import org.truebus.engine.run.Pipeline;

/** The JMH benchmarks of one scan. Each records the time that {@code estimate --json} reports. */
@State(Scope.Thread)
public class Scans {
  @Param("../shared")
  public String shared;

  @Param({"118", "1354pegase", "2869pegase", "9241pegase", Workload.TENFOLD})
  public String network;

  private Workload work;
  private Scan spoilt;
  private Scan thinned;
  private Pipeline coldSeries;
  private Pipeline warmSeries;
  private int next;

  /** The part of each run that counts. JMH adds these up. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Tally {
    public double milliseconds;
    public long runs;

    @Setup(Level.Iteration)
    public void reset() {
      milliseconds = 0;
      runs = 0;
    }

    void add(double taken) {
      milliseconds += taken;
      runs++;
    }
  }

  @Setup
  public void load() throws IOException {
    work = Workload.of(Path.of(shared), network);
    spoilt = work.withBadMeters();
    thinned = work.thinned();
    coldSeries = pipeline("cold");
    warmSeries = pipeline("warm");
  }

  private Pipeline pipeline(String start) {
    return Workload.TRUEBUS
        .pipeline(work.grid(), "wls")
        .settings(Settings.of("start", start))
        .build();
  }

  private static Timing time(Pipeline pipeline, Scan scan) {
    ScanResult result = pipeline.estimate(scan);
    if (result.status() != Status.SOLVED) {
      throw new IllegalStateException("not solved: " + result.findings());
    }
    return result.timing();
  }

  private Scan nextScan() {
    return work.scans().get(next++ % work.scans().size());
  }

  @Benchmark
  public void withSetUp(Tally tally) {
    tally.add(time(pipeline("cold"), work.first()).estimateMs());
  }

  @Benchmark
  public void cold(Tally tally) {
    tally.add(time(coldSeries, nextScan()).estimateMs());
  }

  @Benchmark
  public void further(Tally tally) {
    tally.add(time(warmSeries, nextScan()).estimateMs());
  }

  @Benchmark
  public void badData(Tally tally) {
    tally.add(time(coldSeries, spoilt).badDataMs());
  }

  @Benchmark
  public void check(Tally tally) {
    tally.add(MeterCheck.run(work.grid(), thinned, false).checkMs());
  }

  /** What CHOLMOD is timed on, and also the forming of the gain and of the right-hand side. */
  @Benchmark
  public double[] factorize(Tally tally, Kernel kernel) {
    long start = System.nanoTime();
    kernel.gain.refactorize(kernel.at, kernel.targets, kernel.fixed, false);
    kernel.gain.step(kernel.at, kernel.targets, kernel.step);
    tally.add((System.nanoTime() - start) / 1e6);
    return kernel.step;
  }

  /** The gain at a flat start. */
  @State(Scope.Thread)
  public static class Kernel {
    private final BitSet fixed = new BitSet();
    private Linearization at;
    private Targets targets;
    private GainFactor gain;
    private double[] step;

    @Setup
    public void form(Scans scans) {
      Problem problem = Problem.of(scans.work.grid(), scans.work.first());
      PortLayout layout = new PortLayout(problem.topology(), problem.scan().meters());
      BitSet all = new BitSet();
      all.set(0, problem.meterCount());
      IntStream.range(0, problem.stateCount()).filter(problem::isFixed).forEach(fixed::set);
      step = problem.flatStart().vector();
      at = new Linearization(new PortEquations(layout, Optional.empty())).at(step);
      targets = new Targets(layout, problem.scan(), all);
      gain = new GainFactor(at, targets, fixed);
    }
  }
}
