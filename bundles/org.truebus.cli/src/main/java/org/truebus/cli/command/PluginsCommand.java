package org.truebus.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.truebus.cli.packaging.Dropins;
import org.truebus.cli.packaging.Installation;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.Subcommand;
import org.truebus.engine.Plugins;
import org.truebus.report.PluginReport;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Studies;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "plugins",
    description = "List the estimators, formats and other plug-ins, with their options.",
    subcommands = {PluginsCommand.Install.class, PluginsCommand.Remove.class})
final class PluginsCommand extends Subcommand {
  @Option(names = "--json", description = "Write JSON.")
  boolean json;

  @Override
  public int run(Console console) throws IOException {
    PluginReport report = new PluginReport(Plugins.installed());
    report.add(
        "studies",
        "Studies (truebus ID --help)",
        Studies.plugins(),
        plugin -> InstalledStudy.of(plugin).options());
    report.problems().forEach(console::warn);
    if (json) {
      report.writeJson(console.out());
    } else {
      report.writeText(console.out());
    }
    return ExitCode.DONE;
  }

  @Command(
      name = "install",
      description = "Try a plug-in's jar and, if it works, put it in dropins.")
  static final class Install extends Subcommand {
    @Parameters(paramLabel = "JAR", description = "It replaces any earlier version.")
    Path jar;

    @Override
    public int run(Console console) throws IOException {
      Installation installation = Installation.running();
      List<String> ids = new Dropins(installation).install(jar);
      String what =
          ids.isEmpty()
              ? jar.getFileName() + ", a library or an addition to the workbench,"
              : String.join(", ", ids);
      console.say("Installed " + what + " in " + installation.dropins() + ".");
      return ExitCode.DONE;
    }
  }

  @Command(name = "remove", description = "Delete a plug-in's jar from dropins.")
  static final class Remove extends Subcommand {
    @Parameters(
        paramLabel = "NAME",
        description = "The name of the plug-in, its bundle or its jar.")
    String name = "";

    @Override
    public int run(Console console) throws IOException {
      for (Path jar : new Dropins(Installation.running()).remove(name, Plugins.installed())) {
        console.say("Removed " + jar + ".");
      }
      return ExitCode.DONE;
    }
  }
}
