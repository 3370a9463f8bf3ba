package org.truebus.cli;

import picocli.CommandLine;

/** The command line. */
@CommandLine.Command(name = "truebus", mixinStandardHelpOptions = true)
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(Streams.standard(), arguments));
  }

  /** Runs one command, and returns its exit code. */
  public static int run(Streams streams, String... arguments) {
    return new CommandLine(new Main()).execute(arguments);
  }
}
