package org.truebus.service.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.truebus.cli.support.DeclaredOptions;
import org.truebus.cli.support.Inputs;
import org.truebus.contingency.Outage;
import org.truebus.contingency.internal.LiveCheck;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.service.internal.live.ContingencyWatch.Plan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Whether the service checks outages, and which. */
@Command
final class ContingencyOptions {
  private static final int FIRST_IN_HELP = 602;
  private static final double LONGEST_PERIOD = 1e6;

  @Option(
      names = "--contingency",
      order = 600,
      paramLabel = "SECONDS",
      description =
          "Check the outages of the latest solved case this often, or as often as one core can.")
  Optional<Double> period = Optional.empty();

  @Option(
      names = "--contingency-list",
      order = 601,
      paramLabel = "FILE",
      description = "The outages, one on each line, such as 'branch:7, branch:8'.")
  Optional<Path> list = Optional.empty();

  private Optional<DeclaredOptions> flags = Optional.empty();

  @Spec
  void declare(CommandSpec command) {
    flags = Optional.of(new DeclaredOptions(command, LiveCheck.OPTIONS, FIRST_IN_HELP));
  }

  Optional<Plan> plan(Inputs inputs, Grid grid) throws IOException {
    if (period.isEmpty()) {
      if (list.isPresent()) {
        throw new RefusalException("--contingency-list needs --contingency SECONDS");
      }
      return Optional.empty();
    }
    double seconds = period.get();
    if (!(seconds >= 0 && seconds <= LONGEST_PERIOD)) {
      throw new RefusalException("--contingency takes 0 to 1,000,000 seconds, not " + seconds);
    }
    Settings settings = flags.orElseThrow().checkedSettings();
    List<Outage> listed = list.isEmpty() ? List.of() : Outage.read(inputs.input(list.get()), grid);
    return Optional.of(new Plan(Duration.ofMillis(Math.round(1e3 * seconds)), settings, listed));
  }
}
