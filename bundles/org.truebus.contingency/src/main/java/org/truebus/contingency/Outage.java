package org.truebus.contingency;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.Input;
import org.truebus.io.Problem;

/**
 * Elements that go out of service together.
 *
 * @param name may be empty
 * @param elements each as {@code branch:7}; or a generator, load, shunt or bus likewise
 */
public record Outage(String name, List<String> elements) {
  private static final int MOST_LISTED = 1_000_000;

  /** An id may hold spaces and commas, so a separator counts only in front of another element. */
  private static final Pattern BETWEEN =
      Pattern.compile("(?i)(?<![\\s,;+\"])[\\s,;+\"]++(?=(?:" + Elements.KINDS + ")\\s*:)");

  private static final Pattern STARTS_WITH_ELEMENT =
      Pattern.compile("(?i)(?:" + Elements.KINDS + ")\\s*:");

  private static final Pattern COMMENT = Pattern.compile("(?:^|\\s)#(?!\\d).*|^#.*");

  /** What a spreadsheet leaves around a row. */
  private static final Pattern PADDING = Pattern.compile("^[\\s,;\"]++|(?<![\\s,;\"])[\\s,;\"]++$");

  /** Copies the list, so that the outage cannot change. */
  public Outage {
    elements = List.copyOf(elements);
  }

  /** An outage without a name. */
  public static Outage of(String... elements) {
    return new Outage("", List.of(elements));
  }

  /** Each branch that is closed, by itself. */
  public static List<Outage> ofBranches(Grid grid) {
    return grid.branches().stream()
        .filter(branch -> branch.closed())
        .map(branch -> of(Elements.BRANCH + branch.id()))
        .toList();
  }

  /** Each generator in service, by itself. */
  public static List<Outage> ofGenerators(Grid grid) {
    return grid.generators().stream().map(unit -> of(unit.key().toString())).toList();
  }

  /**
   * Reads a list with an outage on each line, such as {@code North corridor = branch:7, branch:8}.
   *
   * @throws org.truebus.io.InputException with the line of each element that the grid lacks
   */
  public static List<Outage> read(Input input, Grid grid) throws IOException {
    Elements known = new Elements(grid);
    List<Outage> outages = new ArrayList<>();
    input.requireSmall();
    try (BufferedReader text = new BufferedReader(input.openText())) {
      int number = 0;
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        number++;
        String entry = trimmed(COMMENT.matcher(line).replaceFirst(""));
        if (!entry.isEmpty()) {
          outages.add(parse(entry, known, input, number));
        }
        if (outages.size() > MOST_LISTED) {
          throw input.log().fatal(number, "a list may hold at most " + MOST_LISTED + " outages");
        }
      }
    }
    input.log().failOnErrors();
    if (outages.isEmpty()) {
      throw input.log().fatal(Problem.WHOLE_FILE, "it holds no outages");
    }
    return outages;
  }

  private static Outage parse(String entry, Elements known, Input input, int line)
      throws IOException {
    int equals = STARTS_WITH_ELEMENT.matcher(entry).lookingAt() ? -1 : entry.indexOf('=');
    List<String> elements = new ArrayList<>();
    for (String element : BETWEEN.split(trimmed(entry.substring(equals + 1)))) {
      try {
        elements.add(known.spelling(element));
      } catch (RefusalException e) {
        input.log().error(line, e.getMessage());
      }
    }
    return new Outage(
        trimmed(entry.substring(0, Math.max(0, equals))), elements.stream().distinct().toList());
  }

  private static String trimmed(String text) {
    return PADDING.matcher(text).replaceAll("");
  }

  /** Its name, or else its elements. */
  @Override
  public String toString() {
    return name.isEmpty() ? String.join(", ", elements) : name;
  }
}
