package org.truebus.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.cli.study.StudyCommands;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.MethodOptions;
import org.truebus.cli.support.Subcommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The {@code truebus} command, and the list of its subcommands. */
@Command(
    name = "truebus",
    customSynopsis = "truebus COMMAND [ARGUMENTS]",
    description = "Estimates the state of a power system from its meters, and finds the bad ones.",
    footer = {
      "",
      "Try: truebus estimate examples/ipalco58.m examples/ipalco58-meters.csv",
      "'truebus COMMAND --help' explains a command.",
      "",
      "Exit codes: 0 done; 1 a fault of the program; 2 bad usage or input; 3 not solved or not",
      "observable (the result is still written)."
    })
public final class Commands extends Subcommand {
  /** The version of the product and of its plug-in interface. */
  public static final String VERSION = "1.0.0";

  /** In the order of the help. */
  private static final List<Class<?>> ALL =
      List.of(
          EstimateCommand.class,
          CheckCommand.class,
          PowerFlowCommand.class,
          ConvertCommand.class,
          WorkbenchCommand.class,
          PluginsCommand.class,
          NewPluginCommand.class,
          DistributionCommand.class);

  @Option(
      names = {"-V", "--version"},
      description = "Show the version.")
  boolean version;

  private Commands() {}

  /** Parses the arguments and runs the command that they name. */
  public static int run(Console console, String... arguments) throws IOException {
    CommandLine root = parser(arguments);
    root.setOut(new PrintWriter(new OutputStreamWriter(console.out(), UTF_8)));
    root.setErr(new PrintWriter(console.err(), true));
    if (arguments.length == 0) {
      root.usage(root.getErr());
      return ExitCode.BAD_INPUT;
    }
    ParseResult parsed = root.parseArgs(arguments);
    if (CommandLine.printHelpIfRequested(parsed)) {
      return ExitCode.DONE;
    }
    List<CommandLine> chain = parsed.asCommandLineList();
    CommandLine last = chain.get(chain.size() - 1);
    if (last.getCommand() instanceof Subcommand command) {
      return command.run(console);
    }
    String choices = String.join(", ", last.getSubcommands().keySet());
    throw new ParameterException(last, "name one of: " + choices);
  }

  /** Reading a command's options takes time, so only help and mistakes pay for all of them. */
  private static CommandLine parser(String... arguments) {
    CommandLine root = new CommandLine(new Commands());
    String asked = arguments.length == 0 ? "" : arguments[0];
    List<Class<?>> named =
        ALL.stream().filter(type -> asked.replace("-", "").equalsIgnoreCase(stem(type))).toList();
    if (!named.isEmpty()) {
      named.forEach(root::addSubcommand);
    } else if (FeatureCommands.has(asked)) {
      FeatureCommands.addTo(root, asked);
    } else {
      if (!StudyCommands.has(asked)) {
        ALL.forEach(root::addSubcommand);
        FeatureCommands.addAllTo(root);
      }
      StudyCommands.addTo(root, arguments);
    }
    root.setDefaultValueProvider(option -> distributionDefault(option, List.of(arguments)));
    return root.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
  }

  /** A custom distribution may give any option another default. Null is picocli's "none". */
  private static String distributionDefault(ArgSpec argument, List<String> given) {
    // A flag that is given would turn its default over, where the user means to turn it on.
    // The default of --set is no value of the user's: DeclaredOptions hands it on by itself.
    return argument instanceof OptionSpec option
            && !given.contains(option.longestName())
            && !option.longestName().equals("--set")
        ? System.getProperty("truebus.default." + option.longestName().replace("--", ""))
        : null;
  }

  /** Why {@code --name} cannot have this default, if it cannot. */
  static Optional<String> faultOfDefault(String name, String value) {
    String flag = "--" + name;
    List<String> takers = usages().stream().filter(usage -> usage.endsWith(" " + flag)).toList();
    for (String usage : takers) {
      String[] words = usage.substring(usage.indexOf(' ') + 1).split(" ");
      words[words.length - 1] = flag + "=" + value;
      try {
        parser(words).parseArgs(words);
      } catch (ParameterException e) {
        // The files that the command needs are missed only after the value has been taken.
        if (!(e instanceof MissingParameterException)) {
          return Optional.of(e.getMessage());
        }
      }
    }
    return takers.isEmpty()
        ? Optional.of("no command has an option " + flag)
        : MethodOptions.fault(name, value);
  }

  /** Every command with each of its options, such as {@code truebus estimate --json}. */
  public static List<String> usages() {
    return all(parser())
        .map(CommandLine::getCommandSpec)
        .flatMap(
            spec ->
                spec.options().stream().map(it -> spec.qualifiedName() + " " + it.longestName()))
        .toList();
  }

  private static Stream<CommandLine> all(CommandLine command) {
    return Stream.concat(
        Stream.of(command), command.getSubcommands().values().stream().flatMap(Commands::all));
  }

  private static String stem(Class<?> command) {
    return command.getSimpleName().replace("Command", "");
  }

  @Override
  public int run(Console console) throws IOException {
    String name = System.getProperty("truebus.name", "");
    console.say(name.isEmpty() ? "TrueBus " + VERSION : name + " (TrueBus " + VERSION + ")");
    String about = System.getProperty("truebus.about", "");
    if (!about.isEmpty()) {
      console.say(about);
    }
    return version ? ExitCode.DONE : ExitCode.BAD_INPUT;
  }
}
