package org.truebus.cli.support;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.run.EstimateOptions;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Options that describe themselves, as flags of a command. */
public final class DeclaredOptions {
  private static final int FIRST_IN_HELP = 20;

  private final Map<Option<?>, OptionSpec> flags = new LinkedHashMap<>();

  /** Adds a flag to the command for each option. */
  public DeclaredOptions(CommandSpec command, List<Option<?>> options) {
    this(command, options, FIRST_IN_HELP);
  }

  /** The same, from another place in the order of the help. */
  public DeclaredOptions(CommandSpec command, List<Option<?>> options, int first) {
    for (Option<?> option : options) {
      OptionSpec flag = flag(option).order(first + flags.size()).build();
      flags.put(option, flag);
      command.addOption(flag);
    }
  }

  private static OptionSpec.Builder flag(Option<?> option) {
    OptionSpec.Builder flag = OptionSpec.builder("--" + option.key());
    String help = sentence(option.description());
    if (option.kind() == Option.Kind.FLAG) {
      boolean on = Boolean.parseBoolean(option.defaultText());
      return flag.type(boolean.class)
          .description(
              on ? help + " On by default; --" + option.key() + "=false turns it off." : help);
    }
    flag.paramLabel(option.valueName()).arity("1");
    if (option.isRepeatable()) {
      return flag.type(String[].class).description(help + " May be repeated.");
    }
    if (option.kind() == Option.Kind.CHOICE) {
      help += " " + sentence("It is " + option.expected());
    }
    String byDefault = option.defaultText();
    return flag.type(String.class)
        .description(byDefault.isEmpty() ? help : help + " " + sentence("Default: " + byDefault));
  }

  /** A plug-in's text as picocli's help takes it. */
  public static String sentence(String text) {
    return text.replace("%", "%%") + (text.endsWith(".") || text.isEmpty() ? "" : ".");
  }

  /** Why an option cannot have a value; empty if it can. */
  public static Optional<String> fault(Option<?> option, String text) {
    try {
      option.parse(text);
      return Optional.empty();
    } catch (RefusalException e) {
      return Optional.of(
          "--%s must be %s, not '%s'".formatted(option.key(), option.expected(), text));
    }
  }

  /** Whether the command line names any of them. A distribution's default does not count. */
  boolean isAnyGiven() {
    return flags.values().stream().anyMatch(flag -> !flag.originalStringValues().isEmpty());
  }

  /** As {@link #settings}, but refuses a value that its option cannot have. */
  public Settings checkedSettings() {
    Settings settings = settings();
    for (Option<?> option : flags.keySet()) {
      Optional<String> fault =
          Optional.ofNullable(settings.given().get(option.key())).flatMap(it -> fault(option, it));
      if (fault.isPresent()) {
        throw new RefusalException(fault.get());
      }
    }
    return settings;
  }

  /** What the user gave, unchecked. A repeated option has a line for each value. */
  public Settings settings() {
    Map<String, String> given = new HashMap<>();
    flags.forEach(
        (option, flag) -> {
          if (option.key().equals(EstimateOptions.SET.key())) {
            given.put(
                EstimateOptions.SET_BY_DEFAULT.key(),
                System.getProperty("truebus.default.set", ""));
          }
          Object value = flag.getValue();
          if (value != null) {
            given.put(
                option.key(),
                value instanceof String[] all ? String.join("\n", all) : value.toString());
          }
        });
    return new Settings(given);
  }
}
