package org.truebus.format.cdf.internal;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Budget;
import org.truebus.io.importer.Entries;
import org.truebus.io.importer.Entry;

/** The title, buses and branches of a file, cut into their fixed columns. */
final class Cards {
  static final int MAX_TITLE_LINES = 20;

  /** The memory of a card that is held as text, and of its cuts by each width of a tab. */
  private static final int WAITING_BYTES = 2000;

  private final ProblemLog log;
  private final Budget budget;
  private final Iterator<String> lines;
  private final Entry title;
  private final Entries buses;
  private final Entries branches;
  private int line;

  Cards(Input input) throws IOException {
    log = input.log();
    budget = new Budget(log);
    lines = input.text().lines().iterator();
    String heading = "";
    int headingLine = 1;
    for (String card = next("BUS DATA FOLLOWS");
        !opens(card, "BUS");
        card = next("BUS DATA FOLLOWS")) {
      heading = card;
      headingLine = line;
    }
    Optional<Object[]> words =
        Tabs.areIn(heading) ? Layout.TITLE.inOrder(heading) : Optional.empty();
    title =
        new Entries("the title", "", budget)
            .withFields(Layout.TITLE.names())
            .add(headingLine, words.orElse(Layout.TITLE.cut(heading)));
    buses = section(new Entries("bus", "number", budget), Layout.BUS);
    if (!opens(next("BRANCH DATA FOLLOWS"), "BRANCH")) {
      throw log.fatal(line, "expected BRANCH DATA FOLLOWS");
    }
    branches = section(new Entries("branch", "", budget), Layout.BRANCH);
  }

  static boolean opens(String card, String section) {
    String heading = section + " DATA";
    return card.stripLeading()
        .replace('\t', ' ')
        .regionMatches(true, 0, heading, 0, heading.length());
  }

  private String next(String expected) throws InputException {
    while (lines.hasNext()) {
      String card = lines.next();
      line++;
      if (!card.isBlank()) {
        return card.replace('\u00A0', ' ');
      }
    }
    throw log.fatal(Math.max(1, line), "the file ends before " + expected + "; is it truncated?");
  }

  /** The count in a section's heading is often wrong, so only its closing card counts. */
  private Entries section(Entries table, Layout layout) throws InputException {
    table.withFields(layout.names());
    Map<Integer, String> waiting = new LinkedHashMap<>();
    String end = "the -999 that closes the " + table.kind() + " data";
    for (String card = next(end); !card.stripLeading().startsWith("-999"); card = next(end)) {
      if (opens(card, "BRANCH")) {
        throw log.fatal(line, "expected " + end);
      }
      // From the first tab on, cards wait until the whole section has shown how wide it is.
      if (Tabs.areIn(card) || !waiting.isEmpty()) {
        budget.spend(WAITING_BYTES, line);
        waiting.put(line, card);
      } else {
        table.add(line, layout.cut(card));
      }
    }
    Tabs tabs = new Tabs(layout);
    waiting.values().stream().filter(Tabs::areIn).forEach(tabs::learnFrom);
    for (Map.Entry<Integer, String> card : waiting.entrySet()) {
      String text = card.getValue();
      Optional<Object[]> fields =
          Tabs.areIn(text) ? tabs.fields(text) : Optional.of(layout.cut(text));
      if (fields.isPresent()) {
        table.add(card.getKey(), fields.get());
      } else {
        log.error(card.getKey(), "tabs leave the columns of this line in doubt; use spaces");
      }
    }
    return table;
  }

  Entry title() {
    return title;
  }

  Entries buses() {
    return buses;
  }

  Entries branches() {
    return branches;
  }
}
