package org.truebus.cli.support;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The option that asks for a web page of a result. */
public final class ReportOption {
  @Option(
      names = "--report",
      order = 803,
      paramLabel = "FILE.html",
      description = "Also write a self-contained report with plots.")
  Optional<Path> file = Optional.empty();

  /** The name as the user gave it. */
  public Optional<Path> named() {
    return file;
  }

  /**
   * The file for the report, if one is wanted. A name that cannot be used is refused now, and not
   * at the end of a long run.
   *
   * @param results the folder that the command makes before it writes the report
   */
  public Optional<Path> file(Inputs inputs, Optional<Path> results) throws IOException {
    if (file.isPresent()) {
      inputs.requireWritable(file.get(), results, "a report");
    }
    return file;
  }
}
