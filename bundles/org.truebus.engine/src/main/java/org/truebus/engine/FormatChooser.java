package org.truebus.engine;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.Format;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.MeterReader;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.io.Problem;

/** Finds the format of a file. A format that fails is reported and passed over. */
final class FormatChooser {
  private final Plugins plugins;
  private final Consumer<String> warnings;

  /** A format, with the id to blame if it fails. */
  record Choice<F extends Format>(String id, F format) {}

  FormatChooser(Plugins plugins, Consumer<String> warnings) {
    this.plugins = plugins;
    this.warnings = warnings;
  }

  <F extends Format> Choice<F> named(String id, Class<F> role, String job) {
    Format format = plugins.format(id).create();
    if (!role.isInstance(format)) {
      throw new RefusalException("the format '" + id + "' cannot " + job);
    }
    return new Choice<>(id, role.cast(format));
  }

  Choice<NetworkReader> networkReader(Input input) throws InputException {
    List<Choice<NetworkReader>> readers = all(NetworkReader.class);
    Optional<Choice<NetworkReader>> reader = match(readers, input);
    if (reader.isPresent()) {
      return reader.get();
    }
    boolean meters = first(all(MeterReader.class), format -> format.recognizes(input)).isPresent();
    throw unknown(
        input,
        meters
            ? "this is a meter file, where a network is expected"
            : "not a network in a known format: " + describe(readers));
  }

  Choice<MeterReader> meterReader(Input input) throws InputException {
    List<Choice<MeterReader>> readers = all(MeterReader.class);
    Optional<Choice<MeterReader>> reader =
        input.isFolder()
            ? first(readers, format -> format.recognizes(input))
            : match(readers, input);
    if (reader.isPresent()) {
      return reader.get();
    }
    if (first(all(NetworkReader.class), format -> format.recognizes(input)).isPresent()) {
      throw unknown(input, "this is a network, where a meter file is expected");
    }
    // The CSV reader can say best what a file of unknown kind lacks.
    return first(readers, format -> !input.isFolder() && format.extensions().contains("csv"))
        .orElseThrow(() -> unknown(input, "not meters in a known format: " + describe(readers)));
  }

  Choice<NetworkWriter> writer(Path file) {
    List<Choice<NetworkWriter>> writers = all(NetworkWriter.class);
    return first(writers, format -> hasExtension(file.toString(), format.writtenExtensions()))
        .orElseThrow(
            () ->
                new RefusalException(
                    file
                        + ": its ending names no format that can be written: "
                        + describe(writers, NetworkWriter::writtenExtensions)));
  }

  /** Content counts for more than the name; the name decides between formats that claim it. */
  private <F extends Format> Optional<Choice<F>> match(List<Choice<F>> formats, Input input) {
    return first(formats, format -> hasExtension(input.name(), format) && format.recognizes(input))
        .or(() -> first(formats, format -> format.recognizes(input)))
        .or(() -> first(formats, format -> hasExtension(input.name(), format)));
  }

  private <F extends Format> Optional<Choice<F>> first(List<Choice<F>> formats, Predicate<F> test) {
    for (Choice<F> choice : List.copyOf(formats)) {
      try {
        if (test.test(choice.format())) {
          return Optional.of(choice);
        }
      } catch (RuntimeException | LinkageError e) {
        warnings.accept(new PluginException(choice.id(), "failed", e).getMessage());
        formats.remove(choice);
      }
    }
    return Optional.empty();
  }

  private <F extends Format> List<Choice<F>> all(Class<F> role) {
    List<Choice<F>> found = new ArrayList<>();
    for (Plugin<Format> plugin : plugins.formats()) {
      try {
        Format format = plugin.create();
        if (role.isInstance(format)) {
          found.add(new Choice<>(plugin.id(), role.cast(format)));
        }
      } catch (PluginException e) {
        warnings.accept(e.getMessage());
      }
    }
    return found;
  }

  private static boolean hasExtension(String name, Format format) {
    return hasExtension(name, format.extensions());
  }

  private static boolean hasExtension(String name, List<String> extensions) {
    String lower = name.toLowerCase(Locale.ROOT);
    return extensions.stream().anyMatch(extension -> lower.endsWith("." + extension));
  }

  private static <F extends Format> String describe(List<Choice<F>> formats) {
    return describe(formats, Format::extensions);
  }

  private static <F extends Format> String describe(
      List<Choice<F>> formats, Function<F, List<String>> extensions) {
    return formats.stream()
        .map(
            choice ->
                choice.id() + " (." + String.join(", .", extensions.apply(choice.format())) + ")")
        .collect(Collectors.joining(", "));
  }

  private static InputException unknown(Input input, String message) {
    if (input.isFolder()) {
      return input.log().fatal(Problem.WHOLE_FILE, "this is a folder, not a file");
    }
    return input.log().fatal(Problem.WHOLE_FILE, input.head().isBlank() ? "it is empty" : message);
  }
}
