package org.truebus.cli.support;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.PmuPlan;
import org.truebus.io.AtomicFile;
import org.truebus.report.PmuReport;
import org.truebus.report.table.Csv;
import picocli.CommandLine.Option;

/** The options that ask for the proposed PMUs as meter files. */
public final class PmuOptions {
  @Option(
      names = "--pmus",
      order = 10,
      paramLabel = "FILE",
      description = "Write the PMUs that would make the network observable, as a meter file.")
  Optional<Path> least = Optional.empty();

  @Option(
      names = "--redundant-pmus",
      order = 11,
      paramLabel = "FILE",
      description = "Write those that would keep it observable with any one PMU lost.")
  Optional<Path> redundant = Optional.empty();

  /** Refuses a file that cannot be written, before either is. */
  public void check(Inputs inputs) throws IOException {
    for (Optional<Path> file : List.of(least, redundant)) {
      if (file.isPresent()) {
        inputs.requireWritable(file.get(), Optional.empty(), "a meter file");
      }
    }
    if (least.isPresent()
        && least.map(PmuOptions::whole).equals(redundant.map(PmuOptions::whole))) {
      throw new RefusalException("--pmus and --redundant-pmus name the same file");
    }
  }

  private static Path whole(Path file) {
    return file.toAbsolutePath().normalize();
  }

  public void write(CheckResult result, Grid grid, Console console) throws IOException {
    if (least.isPresent()) {
      write(least.get(), result.suggestedPmus(), grid, console);
    }
    if (redundant.isPresent()) {
      write(redundant.get(), result.redundantPmus(), grid, console);
    }
  }

  private static void write(Path file, PmuPlan plan, Grid grid, Console console)
      throws IOException {
    AtomicFile.write(
        file,
        out -> {
          Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
          Csv.write(text, PmuReport.meterFile(plan, grid));
          text.flush();
        });
    if (plan.pmus().isEmpty()) {
      console.warn(file + ": no new PMU is needed, so it holds no meters");
    }
  }
}
