package org.truebus.io;

import java.util.List;
import org.truebus.core.plugin.Option;

/** The options that settle what a file's content leaves open. */
public final class ReadOptions {
  /** The value of an option that leaves the choice to the reader. */
  public static final String AUTO = "auto";

  public static final Option<String> ENCODING =
      Option.text(
          "encoding",
          AUTO,
          "Character set of text files, such as windows-1251."
              + " By default UTF-8, UTF-16 and windows-1252 are told apart.");

  public static final Option<String> DATE_ORDER =
      Option.choice(
          "date-order",
          List.of(AUTO, "dmy", "mdy", "ymd"),
          "Order of day, month and year in dates such as 03/04/2026.");

  public static final Option<String> DECIMAL =
      Option.choice(
          "decimal", List.of(AUTO, "point", "comma"), "Decimal mark in numbers such as 1,234.");

  public static final Option<String> SHEET =
      Option.text(
          "sheet", AUTO, "Sheet of a workbook. By default, the one that has the expected header.");

  private ReadOptions() {}
}
