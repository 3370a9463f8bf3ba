package org.truebus.cli.study;

import java.util.ArrayList;
import java.util.List;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.plugin.RefusalException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Unmatched;

/**
 * The commands of the studies, which a distribution may leave out. This class must load without
 * them, so it names none of their types.
 */
public final class StudyCommands {
  private static final List<String> NAMES = List.of("simulate", "compare", "sensitivity", "study");

  private StudyCommands() {}

  /** Whether a word is one of these commands. */
  public static boolean has(String name) {
    return NAMES.contains(name);
  }

  /** Adds the commands or, without the studies, hidden ones that say what is missing. */
  public static void addTo(CommandLine root, String... arguments) {
    if (areInstalled()) {
      StudyCommand.addTo(root, List.of(arguments));
    } else {
      NAMES.forEach(name -> root.addSubcommand(name, CommandSpec.forAnnotatedObject(new Absent())));
    }
  }

  private static boolean areInstalled() {
    try {
      Class.forName("org.truebus.study.Studies", false, StudyCommands.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  @Command(hidden = true, description = "Not in this distribution: it lacks the feature 'studies'.")
  private static final class Absent extends Subcommand {
    @Unmatched List<String> ignored = new ArrayList<>();

    @Override
    public int run(Console console) {
      throw new RefusalException("this distribution was built without the feature 'studies'");
    }
  }
}
