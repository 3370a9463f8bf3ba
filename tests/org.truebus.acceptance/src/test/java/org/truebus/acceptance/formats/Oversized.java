package org.truebus.acceptance.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.truebus.core.grid.Grid;
import org.truebus.engine.TrueBus;
import org.truebus.io.InputException;

/** Reads each file that oversized.tsv describes, and prints what its refusal cost, and why. */
final class Oversized {
  private Oversized() {}

  static List<String[]> cases(Path samples) throws IOException {
    return Files.readAllLines(samples.resolve("oversized.tsv")).stream()
        .skip(1)
        .map(line -> line.replace('¶', '\n').split("\t"))
        .toList();
  }

  /** Takes the folder of the samples, and one to write in. */
  public static void main(String[] arguments) throws IOException {
    TrueBus truebus = new TrueBus().withWarnings(warning -> {});
    Grid grid = truebus.readGrid(Path.of(arguments[0], "small.cdf"));
    Path file = Path.of(arguments[1], "oversized");
    for (String[] row : cases(Path.of(arguments[0]))) {
      write(file, row);
      long start = clock();
      String cause = "accepted";
      try {
        if (row[0].matches("(meters|workbook).*")) {
          truebus.readScan(file, grid);
        } else {
          truebus.readNetwork(file);
        }
      } catch (InputException e) {
        cause = e.problems().get(e.problems().size() - 1).message();
      }
      System.out.printf("%-34s %5d ms  %s%n", row[0], clock() - start, cause);
    }
    Files.delete(file);
  }

  /** The processor time of all threads, the compiler's and the collector's too, in milliseconds. */
  private static long clock() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis();
  }

  private static void write(Path file, String[] row) throws IOException {
    byte[] megabyte = row[3].repeat((1 << 20) / row[3].length()).getBytes(UTF_8);
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream out = row[0].startsWith("workbook") ? new ZipOutputStream(plain) : plain) {
      if (out instanceof ZipOutputStream zip) {
        zip.setLevel(1);
        zip.putNextEntry(new ZipEntry("xl/_rels/workbook.xml.rels"));
      }
      out.write(row[2].getBytes(UTF_8));
      for (int i = 0; i < Integer.parseInt(row[1]); i++) {
        out.write(megabyte);
      }
    }
  }
}
