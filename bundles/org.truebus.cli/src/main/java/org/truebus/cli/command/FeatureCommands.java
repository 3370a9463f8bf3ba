package org.truebus.cli.command;

import java.util.List;
import org.eclipse.core.runtime.IConfigurationElement;
import org.truebus.cli.support.Subcommand;
import org.truebus.cli.support.Unavailable;
import org.truebus.core.plugin.PluginException;
import org.truebus.engine.internal.registry.Extensions;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The commands of optional features, from the extension point {@code org.truebus.cli.commands}. */
final class FeatureCommands {
  private static final List<String> OF_LIVE = List.of("serve", "replay");

  private FeatureCommands() {}

  static boolean has(String name) {
    return Extensions.installed().commands().stream().anyMatch(it -> name.equals(id(it)));
  }

  /** Adds the command of this name, and loads no other. */
  static void addTo(CommandLine root, String name) {
    Extensions.installed().commands().stream()
        .filter(it -> name.equals(id(it)))
        .forEach(it -> root.addSubcommand(name, command(it)));
  }

  /** Adds every command. Those that the distribution leaves out say where to find them. */
  static void addAllTo(CommandLine root) {
    Extensions.installed().commands().forEach(it -> root.addSubcommand(id(it), command(it)));
    OF_LIVE.stream()
        .filter(name -> !has(name))
        .forEach(name -> root.addSubcommand(name, Unavailable.without("live")));
  }

  private static String id(IConfigurationElement element) {
    return element.getAttribute("id");
  }

  private static CommandSpec command(IConfigurationElement element) {
    try {
      return CommandSpec.forAnnotatedObject(Extensions.create(element, Subcommand.class));
    } catch (PluginException e) {
      return Unavailable.because(e);
    }
  }
}
