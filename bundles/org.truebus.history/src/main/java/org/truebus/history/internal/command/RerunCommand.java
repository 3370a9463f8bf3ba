package org.truebus.history.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import org.truebus.cli.support.Console;
import org.truebus.cli.support.ExitCode;
import org.truebus.cli.support.Subcommand;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.TrueBus;
import org.truebus.history.History;
import org.truebus.history.Rerun;
import org.truebus.history.StoredScan;
import org.truebus.report.Part;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Estimates the scans of a history again. */
@Command(
    name = "rerun",
    description = {
      "Estimate stored scans again, and say whether the answers are the same.",
      "The history has the network, the meters and the options that each scan had."
    },
    footer = {
      "",
      "Examples:",
      "  truebus rerun history 1234",
      "  truebus rerun history --from 2026-03-10T14:00Z --to 2026-03-10T14:05Z"
    })
public final class RerunCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "HISTORY", description = "The folder of serve's --history.")
  Path folder;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "ID",
      description = "The id of one scan. By default, all scans.")
  Optional<Long> id = Optional.empty();

  @Option(
      names = "--from",
      order = 1,
      paramLabel = "TIME",
      description = "Only the scans from this time on, such as 2026-03-10T14:00Z.")
  String from = "";

  @Option(
      names = "--to",
      order = 2,
      paramLabel = "TIME",
      description = "Only those up to this time.")
  String to = "";

  @Option(names = "--json", order = 3, description = "Write one JSON object for each scan.")
  boolean json;

  @Option(
      names = "--stored",
      order = 4,
      description = "Estimate nothing, but write the stored results as estimate --json does.")
  boolean stored;

  @Override
  public int run(Console console) throws IOException {
    History history = History.in(folder);
    History.Range range = History.Range.between(from, to);
    if (id.isPresent()) {
      if (id.get() < 1 || id.get() == Long.MAX_VALUE) {
        throw new RefusalException("the ids of scans count from 1; there is no scan " + id.get());
      }
      range = range.after(id.get() - 1).before(id.get() + 1);
    }
    history.require(range);
    if (stored) {
      History.Cursor cursor = history.cursor(range);
      Optional<StoredScan> next;
      while (!console.readerLeft() && (next = cursor.next()).isPresent()) {
        next.get().writeJson(EnumSet.allOf(Part.class), console.out());
      }
      return ExitCode.DONE;
    }
    return compare(new Rerun(history, range, new TrueBus().withWarnings(console::warn)), console);
  }

  private int compare(Rerun rerun, Console console) throws IOException {
    JsonLines lines = new JsonLines(console.out());
    long scans = 0;
    long different = 0;
    Optional<Rerun.Outcome> next;
    while (!console.readerLeft() && (next = rerun.next()).isPresent()) {
      Rerun.Outcome outcome = next.get();
      scans++;
      different += outcome.isSame() ? 0 : 1;
      if (json) {
        lines.line(() -> write(outcome, lines));
      } else {
        say(outcome, console);
      }
    }
    if (!json && scans != 1) {
      console.say(
          (scans - different) + " of " + Numbers.count(scans, "scan") + " gave the same answer.");
    }
    return ExitCode.of(different == 0);
  }

  private static void write(Rerun.Outcome outcome, JsonLines json) throws IOException {
    json.number("id", outcome.id());
    json.text("time", outcome.result().scan().time());
    json.flag("same", outcome.isSame());
    json.number("largestDifference", outcome.largestDifference());
    json.number("differenceCount", outcome.differenceCount());
    json.texts("differences", outcome.differences());
  }

  private static void say(Rerun.Outcome outcome, Console console) throws IOException {
    String scan = "Scan " + outcome.id() + " at " + outcome.result().scan().time() + ": ";
    if (!outcome.isSame()) {
      console.say(scan + "differs in " + Numbers.count(outcome.differenceCount(), "value"));
    } else if (outcome.largestDifference() == 0) {
      console.say(scan + "the same, to the last digit");
    } else {
      console.say(
          scan + String.format(Locale.ROOT, "the same, within %.1e", outcome.largestDifference()));
    }
    for (String difference : outcome.differences()) {
      console.say("  " + difference);
    }
    console.out().flush();
  }
}
