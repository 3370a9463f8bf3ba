package org.truebus.workbench.internal.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.io.NetworkReader;

/**
 * A network that comes with the product, with its meter file or its day of readings if it has one.
 */
public record Example(Path network, String title, String description) {
  private static final String METERS = "-meters.csv";
  private static final String DAY = "-day";

  /** Ours in a fixed order, and then any others that a custom distribution brings. */
  public static List<Example> installed() {
    Path folder = Path.of(System.getProperty("truebus.home", ""), "examples");
    List<Example> ours = ours(folder);
    List<String> endings =
        Formats.of(NetworkReader.class).stream()
            .flatMap(kind -> kind.extensions().stream())
            .toList();
    Stream<Example> others =
        Stream.ofNullable(folder.toFile().list())
            .flatMap(Stream::of)
            .sorted()
            .filter(
                name ->
                    endings.stream()
                        .anyMatch(ending -> name.toLowerCase(Locale.ROOT).endsWith("." + ending)))
            .map(folder::resolve)
            .filter(file -> ours.stream().map(Example::network).noneMatch(file::equals))
            .map(file -> new Example(file, stem(file), ""));
    return Stream.concat(ours.stream(), others)
        .filter(example -> Files.isRegularFile(example.network()))
        .toList();
  }

  private static List<Example> ours(Path folder) {
    return List.of(
        new Example(
            folder.resolve("ipalco58.m"),
            "A utility's 58 buses",
            "Iowa Power and Light's Central Division, with 131 meters. Press F5 to estimate; then spoil a reading, and see it found."),
        new Example(
            folder.resolve("twelve_bus.m"),
            "A day of switching",
            "Breakers, taps and banks move on twelve buses. Press F5, then drag the slider under the diagram."),
        new Example(
            folder.resolve("three_bus.m"),
            "The three-bus textbook case",
            "Eight meters on three buses, small enough to check by hand."),
        new Example(
            folder.resolve("four_bus.m"),
            "A four-bus load flow",
            "A transformer and a capacitor, and no meters yet. Press F7 for the load flow, or F6 to have meters suggested."),
        new Example(
            folder.resolve("ten_bus.m"),
            "Ten buses for the studies",
            "Press F8 to simulate a series of readings, or to compare the methods."));
  }

  String name() {
    return stem(network);
  }

  Optional<Path> meters() {
    return file(name() + METERS).or(() -> file(name() + DAY + "/meters.csv"));
  }

  /** A historian's export for those meters. */
  Optional<Path> readings() {
    return file(name() + DAY + "/readings.csv");
  }

  private Optional<Path> file(String relative) {
    return Optional.of(network.resolveSibling(relative)).filter(Files::isRegularFile);
  }

  private static String stem(Path file) {
    return file.getFileName().toString().replaceFirst("\\.[^.]*$", "");
  }
}
