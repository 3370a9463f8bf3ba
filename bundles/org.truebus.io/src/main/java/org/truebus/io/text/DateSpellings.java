package org.truebus.io.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Brings a date and time to one shape: three parts of a date, a clock with colons, an offset. */
final class DateSpellings {
  private static final int MAX_LENGTH = 64;
  private static final String DATE = "^(\\w+[-/., ]+\\w+[-/., ]+\\d{1,4})";
  private static final String CLOCK = "(\\d{1,2}:[\\d:.]+(?: ?[AP]M)?)";

  /** The zones of RFC 5322 and of Europe, in hours from UTC. */
  private static final Map<String, Integer> ZONES =
      Map.ofEntries(
          Map.entry("PST", -8),
          Map.entry("PDT", -7),
          Map.entry("MST", -7),
          Map.entry("MDT", -6),
          Map.entry("CST", -6),
          Map.entry("CDT", -5),
          Map.entry("EST", -5),
          Map.entry("EDT", -4),
          Map.entry("WET", 0),
          Map.entry("WEST", 1),
          Map.entry("BST", 1),
          Map.entry("CET", 1),
          Map.entry("CEST", 2),
          Map.entry("EET", 2),
          Map.entry("EEST", 3));

  /** Applied in this order. The comments show what each one takes. */
  private static final List<Rule> RULES =
      List.of(
          // Sat 14th; +01:00[Europe/Paris]
          new Rule(
              "^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? |(?<=\\d)(ST|ND|RD|TH)\\b|\\[.*]$| UHR$", ""),
          // 14 March 2026 at 15:09; a date with the Chinese signs for year, month and day
          new Rule(" AT | - |[\u5E74\u6708\u65E5] ?", " "),
          // 20260314150900123; 20260314150900Z; 202603141509; 20260314
          new Rule("^((?:19|20)\\d{12})(\\d{3})$", "$1.$2"),
          new Rule("^((?:19|20)\\d{6})-?(\\d{4}|\\d{6})(?!\\d)", "$1T$2"),
          new Rule("^(\\d{4})(\\d\\d)(\\d\\d)(?=$| \\d:)", "$1-$2-$3"),
          // 2026-03-14 150900
          new Rule(DATE + "[ T_](\\d\\d)(\\d\\d)(\\d\\d)(?![\\d:])", "$1 $2:$3:$4"),
          // 20260314T150900; 20260314 15:09
          new Rule(
              "^(\\d{4})(\\d\\d)(\\d\\d)[T _](\\d\\d):?(\\d\\d):?(\\d\\d)", "$1-$2-$3 $4:$5:$6"),
          new Rule("^(\\d{4})(\\d\\d)(\\d\\d)[T _](\\d\\d):?(\\d\\d)", "$1-$2-$3 $4:$5"),
          // 14MAR2026:15:09:00
          new Rule("^(\\d{1,2})([A-Z]{3})(\\d{2,4}):?", "$1-$2-$3 "),
          // Mar 14 15:09:00 UTC 2026
          new Rule("^([A-Z]+ +\\d{1,2}) " + CLOCK + "( [A-Z]+)? (\\d{4})$", "$1 $4 $2$3"),
          // 15:09 14/03/2026
          new Rule("^" + CLOCK + ",? (\\w+[-/., ]+\\w+[-/., ]+\\d+)$", "$2 $1"),
          // 14.03.2026 15.09.00; 2026-03-14_15-09-00; 14/03/2026 15h09; 3/14/2026 3 PM
          new Rule(DATE + "[ T_-](\\d{1,2})[-.](\\d\\d)[-.](\\d\\d)", "$1 $2:$3:$4"),
          new Rule(DATE + "[ T_-](\\d{1,2})[-.H](\\d\\d)", "$1 $2:$3"),
          new Rule(DATE + ",? (\\d{1,2}) ?([AP]M)", "$1 $2:00 $3"));

  private record Rule(Pattern pattern, String replacement) {
    Rule(String pattern, String replacement) {
      this(Pattern.compile(pattern), replacement);
    }
  }

  private DateSpellings() {}

  static String tidy(String given) {
    String text = given.length() > MAX_LENGTH ? "?" : given.toUpperCase(Locale.ROOT);
    text = text.replace('\u202F', ' ').replace('\u00A0', ' ');
    for (Rule rule : RULES) {
      text = rule.pattern().matcher(text).replaceAll(rule.replacement()).strip();
    }
    int lastWord = text.lastIndexOf(' ') + 1;
    Integer hours = ZONES.get(text.substring(lastWord));
    return hours == null
        ? text
        : text.substring(0, lastWord) + String.format(Locale.ROOT, "%+03d", hours);
  }
}
