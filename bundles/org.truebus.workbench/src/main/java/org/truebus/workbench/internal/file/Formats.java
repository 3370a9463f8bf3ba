package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.engine.TrueBus;
import org.truebus.io.Format;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.workbench.internal.run.Series;
import org.truebus.workbench.internal.widget.FormDialog;
import org.truebus.workbench.internal.widget.OptionFields;
import org.truebus.workbench.internal.widget.Widgets;

/** The installed file formats, and the options with which files are read. */
public final class Formats {
  private static final Map<String, String> OPTIONS = new HashMap<>();

  private Formats() {}

  /** A format as a file dialog lists it. */
  record Kind(String id, String name, List<String> extensions) {}

  /** The formats that can play a role, the native one first. */
  static List<Kind> of(Class<? extends Format> role) {
    return Plugins.installed().formats().stream()
        .flatMap(
            plugin ->
                load(plugin)
                    .filter(role::isInstance)
                    .map(format -> new Kind(plugin.id(), plugin.name(), endings(format, role))))
        .filter(kind -> !kind.extensions().isEmpty())
        .sorted(Comparator.comparing(kind -> !kind.id().equals(Saving.NATIVE.id())))
        .toList();
  }

  private static List<String> endings(Format format, Class<? extends Format> role) {
    return role == NetworkWriter.class
        ? ((NetworkWriter) format).writtenExtensions()
        : format.extensions();
  }

  /** The names of the formats from which networks are read. */
  public static String readable() {
    return of(NetworkReader.class).stream().map(Kind::name).collect(Collectors.joining(", "));
  }

  /** Whether a format writes only solved cases, against the files that they come from. */
  static boolean needsSource(Kind kind) {
    return load(Plugins.installed().format(kind.id()))
        .anyMatch(format -> format instanceof NetworkWriter writer && writer.needsSource());
  }

  static Settings options() {
    return new Settings(OPTIONS);
  }

  /** The engine's way into files, with the options as they stand. */
  public static TrueBus engine(Consumer<String> warnings) {
    return new TrueBus().withReadOptions(options()).withWarnings(warnings);
  }

  /** Whether a file holds meters, and no network. */
  static boolean holdsMeters(Path file) {
    try {
      Input input = engine(warning -> {}).input(file);
      List<Format> claimants = all().filter(format -> format.recognizes(input)).toList();
      return !claimants.isEmpty() && claimants.stream().noneMatch(NetworkReader.class::isInstance);
    } catch (IOException | RuntimeException | LinkageError e) {
      return false; // Reading it as a network will say what is wrong.
    }
  }

  public static void editOptions() {
    edit(
        "Options for Reading Files",
        "These settle what a file's content leaves open. They hold until the workbench is closed.",
        OPTIONS);
  }

  /** Lets the user change the options with which a series was imported. */
  public static Series editOptions(Series series) {
    Map<String, String> given = new HashMap<>(series.readOptions().given());
    edit(
        "Options for Reading the Series",
        "These apply to " + series.file().getFileName() + " from the next estimate on.",
        given);
    return new Series(series.file(), series.history(), new Settings(given));
  }

  private static void edit(String title, String scope, Map<String, String> given) {
    Map<String, Option<?>> declared = new TreeMap<>();
    all()
        .flatMap(format -> format.options().stream())
        .forEach(option -> declared.putIfAbsent(option.key(), option));
    new FormDialog(
            title,
            480,
            form -> {
              Widgets.paragraph(form.body(), scope);
              for (Option<?> option : declared.values()) {
                OptionFields.add(form, List.of(option), given);
                Widgets.note(form.body(), option.description());
              }
            })
        .open();
  }

  private static Stream<Format> all() {
    return Plugins.installed().formats().stream().flatMap(Formats::load);
  }

  private static Stream<Format> load(Plugin<Format> plugin) {
    try {
      return Stream.of(plugin.create());
    } catch (PluginException e) {
      return Stream.empty(); // The engine warns of it with each file that it reads.
    }
  }
}
