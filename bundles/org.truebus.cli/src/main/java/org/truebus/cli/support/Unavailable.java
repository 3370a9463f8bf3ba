package org.truebus.cli.support;

import java.util.ArrayList;
import java.util.List;
import org.truebus.core.plugin.RefusalException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Unmatched;

/** Stands in for a command that cannot run: takes any arguments, and says why. */
public final class Unavailable extends Subcommand {
  @Unmatched List<String> ignored = new ArrayList<>();

  private final RuntimeException cause;

  private Unavailable(RuntimeException cause) {
    this.cause = cause;
  }

  public static CommandSpec because(RuntimeException cause) {
    CommandSpec command = CommandSpec.forAnnotatedObject(new Unavailable(cause));
    command
        .usageMessage()
        .description(DeclaredOptions.sentence("Cannot run: " + cause.getMessage()));
    return command;
  }

  /** A command of a feature that this distribution leaves out. The help does not list it. */
  public static CommandSpec without(String feature) {
    CommandSpec command =
        because(
            new RefusalException(
                "this distribution was built without the feature '" + feature + "'"));
    command.usageMessage().hidden(true);
    return command;
  }

  @Override
  public int run(Console console) {
    throw cause;
  }
}
