package org.truebus.cli.study;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.study.Study.FileOption;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The options and files that a study declares, as options of its command. */
final class DeclaredOptions {
  private final CommandSpec command;
  private final Map<String, OptionSpec> settings = new LinkedHashMap<>();
  private final Map<String, OptionSpec> files = new LinkedHashMap<>();

  DeclaredOptions(CommandSpec command) {
    this.command = command;
  }

  void add(Option<?> option) {
    boolean flag = option.kind() == Option.Kind.FLAG;
    boolean list = option.kind() == Option.Kind.TEXT && option.defaultText().isEmpty();
    String help =
        option.description() + (flag || list ? "." : ". Default: " + option.defaultText() + ".");
    OptionSpec.Builder builder = named(option.key(), help).paramLabel(label(option));
    if (list) {
      builder.type(String[].class).arity("1");
    } else {
      builder.type(flag ? boolean.class : String.class);
    }
    settings.put(option.key(), add(builder));
  }

  void add(FileOption file, String help, boolean required) {
    String label = file.kind() == FileOption.Kind.FOLDER ? "DIR" : "FILE";
    files.put(
        file.key(),
        add(named(file.key(), help).type(Path.class).paramLabel(label).required(required)));
  }

  private OptionSpec.Builder named(String key, String help) {
    return OptionSpec.builder("--" + key)
        .description(help.replace("%", "%%"))
        .order(settings.size() + files.size());
  }

  private OptionSpec add(OptionSpec.Builder builder) {
    OptionSpec spec = builder.build();
    command.addOption(spec);
    return spec;
  }

  private static String label(Option<?> option) {
    return switch (option.kind()) {
      case INTEGER -> "N";
      case NUMBER -> "X";
      case CHOICE, FLAG -> "WORD";
      case TEXT -> "TEXT";
    };
  }

  /** What the user gave. The values of a repeated option are joined. */
  Settings settings() {
    Map<String, String> given = new HashMap<>();
    settings.forEach(
        (key, spec) -> {
          Object value = spec.getValue();
          if (value != null) {
            given.put(
                key, value instanceof String[] items ? String.join(";", items) : value.toString());
          }
        });
    return new Settings(given);
  }

  Map<String, Path> files() {
    Map<String, Path> given = new HashMap<>();
    files.forEach(
        (key, spec) ->
            Optional.<Path>ofNullable(spec.getValue()).ifPresent(file -> given.put(key, file)));
    return given;
  }
}
