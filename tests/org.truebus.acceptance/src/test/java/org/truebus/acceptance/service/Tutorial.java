package org.truebus.acceptance.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.truebus.acceptance.Shared;

/** The tutorial's twelve buses, with their meters on live sources. */
final class Tutorial {
  static final Path NETWORK = Shared.project("examples/twelve_bus.m");
  static final Path METERS = Shared.project("examples/tutorial/corrected.csv");

  private static final int VALUE = 4;

  private Tutorial() {}

  /** It is the last row, and keeps the file's value. */
  private static boolean isStatus(String row) {
    return row.contains(",status,");
  }

  static double[] values() throws IOException {
    return Files.readAllLines(METERS).stream()
        .skip(1)
        .filter(row -> !isStatus(row))
        .mapToDouble(row -> Double.parseDouble(row.split(",")[VALUE]))
        .toArray();
  }

  /** Writes a meter file in which the meters, counted from 1, have these addresses. */
  static Path meters(Path folder, IntFunction<String> address) throws IOException {
    List<String> rows = new ArrayList<>(Files.readAllLines(METERS));
    for (int k = 0; k < rows.size(); k++) {
      rows.set(
          k,
          rows.get(k) + "," + (k == 0 ? "address" : isStatus(rows.get(k)) ? "" : address.apply(k)));
    }
    return Files.write(folder.resolve("meters.csv"), rows);
  }

  /** All on one {@link Outstation}, named {@code scada}. */
  static Path meters(Path folder) throws IOException {
    return meters(folder, k -> "scada:1/" + k);
  }
}
