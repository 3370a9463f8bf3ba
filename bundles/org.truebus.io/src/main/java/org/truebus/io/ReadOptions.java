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

  public static final Option<String> QUALITY_WORDS =
      Option.text(
          "quality-words",
          "",
          "What a source's own quality words or codes mean, as in Frozen=bad,Entered=suspect.");

  public static final Option<String> QUALITY_CODES =
      Option.choice(
          "quality-codes",
          List.of(AUTO, "opc-da", "opc-ua", "iec104", "pi"),
          "System of numeric quality codes. By default, OPC DA and OPC UA are told apart.");

  public static final Option<Double> INTERVAL =
      Option.number(
          "interval",
          0,
          0,
          1e7,
          "Seconds between the scans made of an export in which each point has its own times."
              + " With 0, each time is a scan.");

  public static final Option<String> MAX_AGE =
      Option.text(
          "max-age",
          AUTO,
          "Seconds for which an export's reading holds. By default, three intervals.");

  public static final Option<String> FROM =
      Option.text("from", "", "The first time to read from a history, such as 2026-03-10T14:00Z.")
          .withValueName("TIME");

  public static final Option<String> TO =
      Option.text("to", "", "The last time to read from a history.").withValueName("TIME");

  private ReadOptions() {}
}
