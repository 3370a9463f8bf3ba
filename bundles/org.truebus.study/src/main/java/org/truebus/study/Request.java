package org.truebus.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.ResultSink;
import org.truebus.engine.run.Runner;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.model.Network;
import org.truebus.report.table.Numbers;

/** What a study is to work on, and the means to do it. Each {@code with} method makes a copy. */
public final class Request {
  /** The key in {@link #files} of the network's file. */
  public static final String NETWORK = "network";

  /** The key of the meter file. */
  public static final String METERS = "series";

  /** The key of a historian's export of the readings. */
  public static final String READINGS = "readings";

  private final TrueBus truebus;
  private final Grid grid;
  private final List<MeterRow> meters;
  private Settings settings;
  private Map<String, Path> files = Map.of();
  private Optional<Network> network = Optional.empty();
  private Optional<Measurements> measurements = Optional.empty();
  private Optional<Cluster> cluster = Optional.empty();

  private Request(TrueBus truebus, Grid grid, List<MeterRow> meters, Settings settings) {
    this.truebus = truebus;
    this.grid = grid;
    this.meters = List.copyOf(meters);
    this.settings = settings;
  }

  /** A request without files, to be run on this machine. */
  public static Request of(TrueBus truebus, Grid grid, List<MeterRow> meters, Settings settings) {
    return new Request(truebus, grid, meters, settings);
  }

  private Request changed(Consumer<Request> change) {
    Request copy = new Request(truebus, grid, meters, settings);
    copy.files = files;
    copy.network = network;
    copy.measurements = measurements;
    copy.cluster = cluster;
    change.accept(copy);
    return copy;
  }

  public Request withSettings(Settings others) {
    return changed(copy -> copy.settings = others);
  }

  /**
   * With files, by the keys of {@link InstalledStudy#files}. No input among them is overwritten.
   */
  public Request withFiles(Map<String, Path> others) {
    return changed(copy -> copy.files = Map.copyOf(others));
  }

  /** With the model from which the grid was made. It must not change while the study runs. */
  public Request withNetwork(Network model) {
    return changed(copy -> copy.network = Optional.of(model));
  }

  /** With these measurements, in the place of any in the files. */
  public Request withMeasurements(Measurements others) {
    return changed(copy -> copy.measurements = Optional.of(others));
  }

  /** With its jobs run on other machines. */
  public Request on(Cluster other) {
    return changed(copy -> copy.cluster = Optional.of(other));
  }

  /** Reads and writes files with the user's options, lists the plug-ins, and takes warnings. */
  public TrueBus truebus() {
    return truebus;
  }

  public Grid grid() {
    return grid;
  }

  /**
   * A new copy of the whole model, which the study may change and write.
   *
   * @throws RefusalException if the request was made from a grid alone
   */
  public Network network() {
    return EcoreUtil.copy(
        network.orElseThrow(
            () ->
                new RefusalException(
                    "this study needs the network's model, and was given only its grid")));
  }

  /** For {@link Study.Meters#PLACEMENT}: the meters' places and accuracies. It may be empty. */
  public List<MeterRow> meters() {
    return meters;
  }

  /** The scans. A study of {@link Study.Meters#SERIES} always has them. */
  public Optional<Measurements> measurements() {
    return measurements;
  }

  MeterTable ownMeters() {
    return network
        .map(model -> MeterMapping.toTable(model, grid))
        .orElseGet(() -> new MeterTable(grid, meters));
  }

  public Settings settings() {
    return settings;
  }

  /** The value of an option. */
  public <T> T get(Option<T> option) {
    return settings.get(option);
  }

  /** Every file that the user named, by its key. */
  public Map<String, Path> files() {
    return files;
  }

  /** The file given for an option. */
  public Optional<Path> file(Study.FileOption option) {
    return Optional.ofNullable(files.get(option.key()));
  }

  /** Starts a pipeline for a grid, with the user's values of the options of {@code estimate}. */
  public Pipeline.Builder pipeline(Grid of) {
    return truebus.pipeline(of, settings);
  }

  /**
   * Takes every scan through a pipeline and hands each result to a sink, as {@code estimate} does.
   * Each call is a new pass.
   */
  public Runner.Tally estimate(Pipeline pipeline, Progress progress, ResultSink sink)
      throws IOException {
    Measurements series =
        measurements.orElseThrow(() -> new RefusalException("there are no measurements"));
    try (ScanSource scans = series.scans()) {
      return new Runner(pipeline)
          .cancellation(progress)
          .warnings(truebus::warn)
          .progress(done -> progress.report(series.progress(), Numbers.count(done, "scan")))
          .run(scans, List.of(sink));
    }
  }

  /** Threads on this machine, as many as {@link Workers#THREADS} allows. The caller closes them. */
  public Workers workers(Progress progress) {
    return new Workers(get(Workers.THREADS), progress);
  }

  /**
   * Runs a job on every core, or on the cluster that the user chose. The sink gets the results on
   * the calling thread, in the order of the blocks.
   *
   * @param label what the progress bar calls the blocks
   */
  public <T> void run(Job<T> job, String label, Progress progress, Workers.Sink<T> sink)
      throws IOException {
    if (cluster.isEmpty() || job.blocks() == 0) {
      try (Workers workers = workers(progress)) {
        workers.inOrder(job.blocks(), label, block -> job.run(block, workers), sink);
      }
      return;
    }
    for (byte[] result : cluster.get().run(Parcel.pack(job.recipe()), job.blocks(), progress)) {
      sink.accept(Parcel.unpack(result, job.resultType()));
    }
  }
}
