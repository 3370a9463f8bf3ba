package org.truebus.cli.support;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.engine.run.ResultSink;
import org.truebus.io.NetworkWriter;
import picocli.CommandLine.Option;

/** The options that ask for the solved case. */
public final class SolvedCaseOption {
  @Option(
      names = "--solved-case",
      order = 804,
      paramLabel = "FILE",
      description =
          "Also write the network as it was last solved, as a load-flow case. Its ending chooses the format.")
  Optional<Path> file = Optional.empty();

  @Option(
      names = "--solved-case-format",
      order = 805,
      paramLabel = "ID",
      description = "The format of the solved case, whatever the ending, such as psse35.")
  Optional<String> format = Optional.empty();

  public boolean isWanted() {
    return file.isPresent();
  }

  /**
   * Refuses now, and not at the end of a long run, a file that cannot be written.
   *
   * @param results the folder that the command makes first
   */
  public void check(Inputs inputs, Optional<Path> results) throws IOException {
    if (file.isPresent()) {
      inputs.requireWritable(file.get(), results, "a case");
      String id = formatId(inputs);
      if (!(inputs.truebus().plugins().format(id).create() instanceof NetworkWriter)) {
        throw new RefusalException("the format '" + id + "' cannot write networks");
      }
    } else if (format.isPresent()) {
      throw new RefusalException("--solved-case-format needs --solved-case");
    }
  }

  private String formatId(Inputs inputs) {
    return format.orElseGet(() -> inputs.truebus().formatToWrite(file.orElseThrow()));
  }

  /** Writes the case if it is wanted. False, after a warning, if there is none to write. */
  public boolean write(
      Inputs inputs, Inputs.Case given, Supplier<SolvedCase> solver, Console console)
      throws IOException {
    if (file.isEmpty()) {
      return true;
    }
    SolvedCase solved;
    try {
      solved = solver.get();
    } catch (RefusalException e) {
      console.warn(file.get() + ": not written: " + e.getMessage());
      return false;
    }
    inputs
        .truebus()
        .writeSolved(given.network(), solved, file.get(), formatId(inputs), inputs.files());
    return true;
  }

  /** Keeps the last result of a series. */
  public static final class LastScan implements ResultSink {
    private Optional<ScanResult> last = Optional.empty();

    @Override
    public void accept(ScanResult result) {
      last = Optional.of(result);
    }

    @Override
    public void skipped(Scan scan, RefusalException cause) {
      last = Optional.empty();
    }

    public SolvedCase solvedCase() {
      return last.orElseThrow(() -> new RefusalException("the last scan was skipped")).solvedCase();
    }
  }
}
