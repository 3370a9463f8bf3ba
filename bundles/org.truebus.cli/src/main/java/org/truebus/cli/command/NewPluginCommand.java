package org.truebus.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.truebus.cli.packaging.Installation;
import org.truebus.cli.packaging.PluginProject;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.Subcommand;
import org.truebus.engine.Plugins;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "new-plugin",
    description = {
      "Write a Maven project for a new plug-in.",
      "It holds a working implementation and a test that runs the contract suite against it."
    },
    footer = {"", "Example:", "  truebus new-plugin estimator my-method"})
final class NewPluginCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "KIND",
      description = "estimator, bad-data, diagnostic, format, source or study.")
  String kind = "";

  @Parameters(index = "1", paramLabel = "NAME", description = "The plug-in's id.")
  String name = "";

  @Option(
      names = "--out",
      order = 1,
      paramLabel = "DIR",
      description = "A new folder for the project. Default: NAME.")
  Optional<Path> folder = Optional.empty();

  @Option(
      names = "--package",
      order = 2,
      paramLabel = "NAME",
      description = "The Java package, which also names the bundle. Default: org.example.NAME.")
  String javaPackage = "";

  @Override
  public int run(Console console) throws IOException {
    PluginProject project = new PluginProject(kind, name, javaPackage);
    Path target = folder.orElse(Path.of(project.id()));
    project.write(target, Installation.running(), Plugins.installed());
    console.say("Wrote " + target + ". In that folder:");
    console.say("  mvn package");
    console.say("  truebus plugins install target/" + project.id() + ".jar");
    return ExitCode.DONE;
  }
}
