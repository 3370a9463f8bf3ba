package org.truebus.format.meters.internal;

import java.util.List;
import java.util.regex.Pattern;
import org.truebus.io.ProblemLog;

/**
 * Unknown columns are ignored, so a misnamed optional one would turn kW into MW, or a flow into an
 * injection, without a word.
 */
final class LookAlikes {
  private static final List<Kind> KINDS =
      List.of(
          new Kind("units?|uom", List.of("unit")),
          new Kind("branch|line|to|far", List.of("branch", "to")),
          new Kind("bias", List.of("bias_sigma")),
          new Kind("minimum|low|lower", List.of("min")),
          new Kind("maximum|high|upper", List.of("max")));

  /** The words that suggest one of some columns. */
  private record Kind(Pattern words, List<String> columns) {
    Kind(String words, List<String> columns) {
      this(
          Pattern.compile("(?i)(?<!\\p{L})(?:" + words + ")(?:bus|id|no|name)?(?!\\p{L})"),
          columns);
    }
  }

  private LookAlikes() {}

  /** Warns of an unknown column if its title suggests one that the header lacks. */
  static void check(Columns columns, int unknown, ProblemLog log, int line) {
    String title = columns.title(unknown);
    for (Kind kind : KINDS) {
      if (kind.words().matcher(title).find()
          && kind.columns().stream().allMatch(name -> columns.index(name) == Columns.ABSENT)) {
        log.warn(
            line,
            "column %s is ignored; if it should count, name it '%s'"
                .formatted(ProblemLog.quote(title), String.join("' or '", kind.columns())));
      }
    }
  }
}
