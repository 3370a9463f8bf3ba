package org.truebus.workbench.internal.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A network that comes with the product, and its meter file if it has one. */
public record Example(String name, String title, String description) {
  private static final List<Example> ALL =
      List.of(
          new Example(
              "ipalco58",
              "A utility's 58 buses",
              "Iowa Power and Light's Central Division, with 131 meters. Press F5 to estimate; then spoil a reading, and see it found."),
          new Example(
              "three_bus",
              "The three-bus textbook case",
              "Eight meters on three buses, small enough to check by hand."),
          new Example(
              "four_bus",
              "A four-bus load flow",
              "A transformer and a capacitor, and no meters yet. Press F7 for the load flow, or F6 to have meters suggested."));

  public static List<Example> installed() {
    return ALL.stream().filter(example -> Files.isRegularFile(example.network())).toList();
  }

  Path network() {
    return Path.of(System.getProperty("truebus.home", ""), "examples", name + ".m");
  }

  Optional<Path> meters() {
    return Optional.of(network().resolveSibling(name + "-meters.csv")).filter(Files::isRegularFile);
  }
}
