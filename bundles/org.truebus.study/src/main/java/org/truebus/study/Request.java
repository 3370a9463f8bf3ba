package org.truebus.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterRow;

/**
 * What a study is to work on.
 *
 * @param grid the true network
 * @param meters their places and accuracies; if there are none, the study places its own
 * @param files by the keys of {@link Study#files}. Others may be added, such as that of the
 *     network: no file named here is overwritten.
 */
public record Request(
    TrueBus truebus,
    Grid grid,
    List<MeterRow> meters,
    Settings settings,
    Map<String, Path> files,
    Cluster cluster) {

  /** Copies the collections, so that the request cannot change. */
  public Request {
    meters = List.copyOf(meters);
    files = Map.copyOf(files);
  }

  /** A request without files, to be run on this machine. */
  public static Request of(TrueBus truebus, Grid grid, List<MeterRow> meters, Settings settings) {
    return new Request(truebus, grid, meters, settings, Map.of(), Cluster.LOCAL);
  }

  public Request withFiles(Map<String, Path> others) {
    return new Request(truebus, grid, meters, settings, others, cluster);
  }

  public Request withSettings(Settings others) {
    return new Request(truebus, grid, meters, others, files, cluster);
  }

  public Request on(Cluster other) {
    return new Request(truebus, grid, meters, settings, files, other);
  }

  /** The value of an option. */
  public <T> T get(Option<T> option) {
    return settings.get(option);
  }

  /**
   * The file given for an option.
   *
   * @throws RefusalException if it is required and was not given
   */
  public Optional<Path> file(Study.FileOption option) {
    if (option.required() && !files.containsKey(option.key())) {
      throw new RefusalException("name a file for '" + option.key() + "': " + option.description());
    }
    return Optional.ofNullable(files.get(option.key()));
  }
}
