package org.truebus.cli.support;

import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.Pipeline;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@link EstimateOptions}, as options of a command. */
@Command
public final class MethodOptions {
  private Optional<DeclaredOptions> flags = Optional.empty();

  @Spec
  void declare(CommandSpec command) {
    flags = Optional.of(new DeclaredOptions(command, EstimateOptions.options()));
  }

  /** Why the option with this key cannot have a value; empty if it can, or is none of these. */
  public static Optional<String> fault(String key, String text) {
    return EstimateOptions.options().stream()
        .filter(option -> option.key().equals(key))
        .findFirst()
        .flatMap(option -> DeclaredOptions.fault(option, text));
  }

  /** The values that the user gave. */
  public Settings settings() {
    return flags.orElseThrow().checkedSettings();
  }

  public Pipeline pipeline(TrueBus truebus, Grid grid) {
    return truebus.pipeline(grid, settings()).build();
  }
}
