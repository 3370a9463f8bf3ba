package org.truebus.cli.study;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.truebus.cli.support.Unavailable;
import org.truebus.core.plugin.PluginException;
import org.truebus.engine.Plugin;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Studies;
import org.truebus.study.Study;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command for each installed study: {@code truebus ID}, and also {@code truebus study ID}. */
public final class StudyCommands {
  private static final String GROUP = "study";

  /** The studies of the feature that a distribution may leave out. */
  private static final List<String> BUILT_IN =
      List.of("simulate", "compare", "sensitivity", "accuracy", "identification");

  private StudyCommands() {}

  /** Whether a word is one of these commands. */
  public static boolean has(String name) {
    return name.equals(GROUP)
        || Studies.plugins().stream().anyMatch(plugin -> plugin.id().equals(name));
  }

  /**
   * Adds the commands. A study whose id the root already has is found only under {@code study}. If
   * the arguments name a study, no other is loaded.
   */
  public static void addTo(CommandLine root, String... arguments) {
    CommandSpec group = CommandSpec.create().name(GROUP);
    group.usageMessage().width(100).description("Run a study, or gather the jars for Spark.");
    group.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    group.addSubcommand("jars", CommandSpec.forAnnotatedObject(new JarsCommand()));
    String asked = Stream.of(arguments).dropWhile(GROUP::equals).findFirst().orElse("");
    List<Plugin<Study>> named =
        Studies.plugins().stream().filter(plugin -> plugin.id().equals(asked)).toList();
    for (CommandSpec parent : List.of(root.getCommandSpec(), group)) {
      for (Plugin<Study> plugin : named.isEmpty() ? Studies.plugins() : named) {
        add(parent, plugin.id(), () -> command(plugin, List.of(arguments)));
      }
      if (named.isEmpty()) {
        BUILT_IN.forEach(id -> add(parent, id, () -> Unavailable.without("studies")));
      }
    }
    root.addSubcommand(GROUP, group);
  }

  private static void add(CommandSpec parent, String name, Supplier<CommandSpec> command) {
    if (!name.equals(GROUP) && !parent.subcommands().containsKey(name)) {
      parent.addSubcommand(name, command.get());
    }
  }

  private static CommandSpec command(Plugin<Study> plugin, List<String> arguments) {
    try {
      return StudyCommand.of(InstalledStudy.of(plugin), arguments);
    } catch (PluginException e) {
      return Unavailable.because(e);
    }
  }
}
