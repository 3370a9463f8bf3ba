package org.truebus.format.excel.internal;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.truebus.io.text.Decimals;

/** What a cell's number format says that its number means. */
enum NumberStyle {
  PLAIN,
  PERCENT,
  DATE,
  TIME;

  private static final long MILLIS_PER_DAY = 86_400_000;

  /** The day after 31 December 9999. */
  private static final double END_OF_DATES = 2_958_466;

  /** A time of fewer days is a duration, or a clock that has run past midnight, and no date. */
  private static final int LONGEST_DURATION = 366;

  /** The ids from 27 to 36, and from 50, are those of East Asia and Thailand. */
  static NumberStyle builtIn(String id) {
    return switch (id) {
      case "9", "10", "67", "68" -> PERCENT;
      case "14",
          "15",
          "16",
          "17",
          "27",
          "28",
          "29",
          "30",
          "31",
          "36",
          "50",
          "51",
          "54",
          "57",
          "58",
          "71",
          "72",
          "73",
          "74",
          "81" ->
          DATE;
      // These are dates in some languages and times in others.
      case "34", "35", "52", "53", "55", "56" -> TIME;
      case "18",
          "19",
          "20",
          "21",
          "22",
          "32",
          "33",
          "45",
          "46",
          "47",
          "75",
          "76",
          "77",
          "78",
          "79",
          "80" ->
          TIME;
      default -> PLAIN;
    };
  }

  static NumberStyle ofCode(String code) {
    // Quoted text, escaped letters, colours and locales say nothing of the number.
    // In brackets, h, m and s are elapsed time.
    String bare =
        code.substring(0, Math.min(code.length(), 255))
            .replaceAll("(?i)\\[(?:h+|m+|s+)\\]", "h")
            .replaceAll("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*\\]", "")
            .toLowerCase(Locale.ROOT)
            .replace("general", "");
    if (bare.contains("h") || bare.contains("ss") || bare.contains(":s")) {
      return TIME;
    }
    return bare.contains("y") || bare.contains("d") || bare.contains("mmm")
        ? DATE
        : bare.contains("%") ? PERCENT : PLAIN;
  }

  /** A number's text: a percentage with its sign, a date or time in ISO 8601, or 25:30:00. */
  String spell(String content, boolean from1904) {
    double number = this == PLAIN ? Double.NaN : Decimals.parse(content);
    if (this == PERCENT && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).movePointRight(2) + "%";
    }
    if (!(number >= 0 && number < END_OF_DATES)) {
      return content;
    }
    long millis = Math.round(number * MILLIS_PER_DAY);
    LocalDate epoch = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
    LocalDateTime time = epoch.atStartOfDay().plus(Duration.ofMillis(millis));
    if (this == DATE && millis % MILLIS_PER_DAY == 0) {
      return time.toLocalDate().toString();
    }
    String clock = DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    if (number < (this == TIME ? LONGEST_DURATION : 1)) {
      long hours = Duration.ofMillis(millis).toHours();
      return hours < 24 ? clock : hours + clock.substring(2);
    }
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
  }
}
