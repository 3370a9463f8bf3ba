package org.truebus.cli.support;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.Pipeline;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The {@link EstimateOptions}, as options of a command. */
@Command
public final class MethodOptions {
  private static final int FIRST_IN_HELP = 10;

  private final Map<Option<?>, OptionSpec> flags = new LinkedHashMap<>();

  @Spec
  void declare(CommandSpec command) {
    for (EstimateOptions.Entry<?> entry : EstimateOptions.ALL) {
      OptionSpec flag = flag(entry).order(FIRST_IN_HELP + flags.size()).build();
      flags.put(entry.option(), flag);
      command.addOption(flag);
    }
  }

  private static OptionSpec.Builder flag(EstimateOptions.Entry<?> entry) {
    Option<?> option = entry.option();
    OptionSpec.Builder flag = OptionSpec.builder("--" + option.key());
    String help = option.description().replace("%", "%%") + ".";
    if (option.kind() == Option.Kind.FLAG) {
      return flag.type(boolean.class).description(help);
    }
    flag.paramLabel(entry.valueName()).arity("1");
    if (entry.repeatable()) {
      return flag.type(String[].class).description(help + " May be repeated.");
    }
    String byDefault = option.defaultText();
    return flag.type(String.class)
        .description(byDefault.isEmpty() ? help : help + " Default: " + byDefault + ".");
  }

  /** Why the option with this key cannot have a value; empty if it can, or is none of these. */
  public static Optional<String> fault(String key, String text) {
    for (EstimateOptions.Entry<?> entry : EstimateOptions.ALL) {
      Option<?> option = entry.option();
      if (option.key().equals(key)) {
        try {
          option.parse(text);
        } catch (RefusalException e) {
          return Optional.of("--%s must be %s, not '%s'".formatted(key, option.expected(), text));
        }
      }
    }
    return Optional.empty();
  }

  public Pipeline pipeline(TrueBus truebus, Grid grid) {
    Map<String, String> given = new HashMap<>();
    flags.forEach(
        (option, flag) -> {
          Object value = flag.getValue();
          if (value != null) {
            String[] texts = value instanceof String[] all ? all : new String[] {value.toString()};
            for (String text : texts) {
              fault(option.key(), text)
                  .ifPresent(
                      fault -> {
                        throw new RefusalException(fault);
                      });
            }
            given.put(option.key(), String.join("\n", texts));
          }
        });
    return truebus.pipeline(grid, new Settings(given)).build();
  }
}
