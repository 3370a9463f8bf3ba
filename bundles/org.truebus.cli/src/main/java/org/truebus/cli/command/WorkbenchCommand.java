package org.truebus.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.plugin.RefusalException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Gives the help. Where there is a workbench, the launcher starts it in place of this command. */
@Command(name = "workbench", description = "Open the desktop application.")
final class WorkbenchCommand extends Subcommand {
  @Parameters(arity = "0..*", paramLabel = "FILE", description = "A network to open.")
  List<Path> files = new ArrayList<>();

  @Override
  public int run(Console console) {
    throw new RefusalException(
        "this distribution has only the command line; use a truebus-workbench archive");
  }
}
