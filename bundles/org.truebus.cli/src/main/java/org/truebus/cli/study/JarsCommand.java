package org.truebus.cli.study;

import java.io.IOException;
import java.nio.file.Path;
import org.truebus.cli.packaging.ClusterJars;
import org.truebus.cli.packaging.Installation;
import org.truebus.cli.packaging.SparkHome;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "jars", description = "Gather the jars with which spark-submit runs a study.")
final class JarsCommand extends Subcommand {
  @Parameters(
      paramLabel = "DIR",
      description = "A new folder for TrueBus, its plug-ins and the job.")
  Path folder;

  @Override
  public int run(Console console) throws IOException {
    Installation installation = Installation.running();
    ClusterJars jars =
        ClusterJars.of(installation, SparkHome.find(installation, console::note)).copyTo(folder);
    console.say(
        "spark-submit --master MASTER --class "
            + ClusterJars.MAIN_CLASS
            + " --jars '"
            + folder.resolve("lib-*.jar")
            + "' \\");
    console.say("  " + jars.job() + " study identification NETWORK METERS --spark MASTER");
    return ExitCode.DONE;
  }
}
