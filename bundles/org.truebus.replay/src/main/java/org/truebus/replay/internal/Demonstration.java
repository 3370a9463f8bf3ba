package org.truebus.replay.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.cli.command.Commands;
import org.truebus.cli.support.Console;
import org.truebus.core.plugin.RefusalException;
import org.truebus.report.table.Numbers;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** Runs {@code serve} on a replay, in the same process and over a real connection. */
final class Demonstration {
  private static final Pattern SERVING = Pattern.compile("Serving on (\\S+)\n");
  private static final String GUIDE =
      """
        The newest result:   %1$s/api/v1/latest
        Its health:          %1$s/api/v1/health
        The live diagram:    run 'truebus workbench', choose Service > Connect, and enter %1$s
      Ctrl-C stops it.
      """;

  private Demonstration() {}

  /** Takes all that follows {@code --serve}, since the two commands have options of one name. */
  static final class Rest implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
      List<String> rest = new ArrayList<>(List.of("serve"));
      while (!arguments.isEmpty()) {
        rest.add(arguments.pop());
      }
      option.setValue(rest);
    }
  }

  /**
   * Plays until the service stops. The service outlasts a series, so that its results can be read.
   *
   * @param serve the whole command line of the service
   */
  static int run(Player player, long limit, List<String> serve, Console console)
      throws IOException {
    Thread playing = new Thread(() -> play(player, limit, console), "replay");
    playing.setDaemon(true);
    playing.start();
    Console guided = new Console(console.in(), new Guide(console.out()), console.err(), false);
    try {
      return Commands.run(guided, serve.toArray(String[]::new));
    } finally {
      guided.out().flush();
      player.stop();
      try {
        playing.join();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void play(Player player, long limit, Console console) {
    try (player) {
      console.note(
          "The replay has ended, after " + Numbers.count(player.play(limit), "scan") + ".");
    } catch (IOException | RefusalException e) {
      console.error("the replay has failed: " + e.getMessage());
    }
  }

  /** Passes the service's output on, and says what to do once that has given its address. */
  private static final class Guide extends FilterOutputStream {
    private boolean first = true;

    Guide(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      out.write(bytes, start, length);
      Matcher serving = SERVING.matcher(first ? new String(bytes, start, length, UTF_8) : "");
      if (serving.find()) {
        out.write(GUIDE.formatted(serving.group(1)).getBytes(UTF_8));
      }
      first = false;
    }
  }
}
