package org.truebus.acceptance.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.truebus.acceptance.Shared;

/** The shipped 58-bus example, and a three-bus case small enough to break by hand. */
public final class Cases {
  public static final Path NETWORK = Shared.project("examples/ipalco58.m");
  public static final Path METERS = Shared.project("examples/ipalco58-meters.csv");

  static final String HEADER = "id,type,bus,branch,value,sigma";

  /** Abur and Gómez Expósito, Power System State Estimation, chapter 2. */
  static final List<String> ROWS =
      List.of(
          "p12,p,1,1,88.8,0.8",
          "p13,p,1,2,117.3,0.8",
          "p2,p,2,,-50.1,1",
          "q12,q,1,1,56.8,0.8",
          "q13,q,1,2,66.3,0.8",
          "q2,q,2,,-28.6,1",
          "v1,v,1,,1.006,0.004",
          "v2,v,2,,0.968,0.004");

  private Cases() {}

  static Path threeBus(Path folder) throws IOException {
    return Files.copy(Shared.project("examples/three_bus.m"), folder.resolve("three bus.m"));
  }

  /** A meter file of one scan. */
  static String scan(List<String> rows) {
    return HEADER + "\n" + String.join("\n", rows) + "\n";
  }

  /** The rows of one scan of a series, whose header is {@code time,} and {@link #HEADER}. */
  static String at(Object time, List<String> rows) {
    StringBuilder text = new StringBuilder();
    rows.forEach(row -> text.append(time).append(',').append(row).append('\n'));
    return text.toString();
  }
}
