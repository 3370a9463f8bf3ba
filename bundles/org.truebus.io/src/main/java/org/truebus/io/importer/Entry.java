package org.truebus.io.importer;

import org.eclipse.emf.ecore.EObject;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Decimals;

/**
 * A record of a file, with named fields. A faulty field is logged as an error and gives a harmless
 * value, so that reading goes on and all errors are listed together.
 */
public final class Entry {
  private final Entries table;
  private final int line;
  private final Object[] values;
  private boolean faulty;

  Entry(Entries table, int line, Object[] values) {
    this.table = table;
    this.line = line;
    this.values = values;
  }

  public int line() {
    return line;
  }

  public String kind() {
    return table.kind();
  }

  /** How a message names it, such as {@code line 7}. */
  public String label() {
    return (table.kind() + " " + text(table.key())).strip();
  }

  private Object value(String field) {
    int column = table.find(field);
    return column < values.length ? values[column] : null;
  }

  /** Whether the record gives a value for a field. */
  public boolean has(String field) {
    return value(field) != null;
  }

  /** Whether its table has such a field, be it empty here. */
  public boolean hasColumn(String field) {
    return table.find(field) < Entries.MAX_FIELDS;
  }

  /** A field as text without surrounding blanks; empty if it is absent. */
  public String text(String field) {
    Object value = value(field);
    if (value instanceof Double number) {
      return Decimals.format(number);
    }
    return value instanceof String text ? text.strip() : "";
  }

  /** A number that must be given. */
  public double number(String field) throws InputException {
    if (!has(field)) {
      error(field + " is missing");
    }
    return number(field, 1);
  }

  /** A number that may be left out. */
  public double number(String field, double absent) throws InputException {
    Object value = value(field);
    if (value == null || value instanceof Double) {
      return value == null ? absent : (Double) value;
    }
    String text = text(field);
    double number =
        switch (text) {
          case "inf", "+inf" -> Double.POSITIVE_INFINITY;
          case "-inf" -> Double.NEGATIVE_INFINITY;
          default -> Decimals.parse(text);
        };
    if (Double.isNaN(number)) {
      error(field + (text.isEmpty() ? "" : " " + ProblemLog.quote(text)) + " is not a number");
      return absent;
    }
    return number;
  }

  /**
   * A finite number without which the network is still right, so that a fault in it is no error.
   */
  public double remark(String field, double absent) {
    double number = value(field) instanceof Double given ? given : Decimals.parse(text(field));
    return Double.isFinite(number) ? number : absent;
  }

  /** A number above zero that must be given. */
  public double positive(String field) throws InputException {
    double number = number(field);
    if (number > 0 && Double.isFinite(number)) {
      return number;
    }
    error(field + " must be positive, not " + text(field));
    return 1;
  }

  /** A whole number that may be left out. */
  public int integer(String field, int absent) throws InputException {
    double number = number(field, absent);
    if (number == (int) number) {
      return (int) number;
    }
    error(field + " must be a whole number, not " + ProblemLog.quote(text(field)));
    return absent;
  }

  /** One of a range of codes, which may be left out. */
  public int code(String field, int least, int most, int absent) throws InputException {
    int code = integer(field, absent);
    if (code >= least && code <= most) {
      return code;
    }
    error(field + " must be from " + least + " to " + most + ", not " + code);
    return absent;
  }

  /** Whether a field is other than 0 or false. */
  public boolean flag(String field, boolean absent) throws InputException {
    return number(field, absent ? 1 : 0) != 0;
  }

  /** A list of numbers, of which a single number is the shortest; NaN alone if it is absent. */
  public double[] numbers(String field) throws InputException {
    return value(field) instanceof double[] list ? list : new double[] {number(field, Double.NaN)};
  }

  /** Accounts for memory that this record takes beyond that of an ordinary element. */
  void spend(long bytes) throws InputException {
    table.budget().spend(bytes, line);
  }

  /** Logs what is wrong with this record. */
  public void error(String cause) throws InputException {
    faulty = true;
    table.log().error(line, label() + ": " + cause);
  }

  /** Whether an error has been logged for it. */
  public boolean isFaulty() {
    return faulty;
  }

  /** Makes this record's line the place of an element in messages. */
  public <T extends EObject> T locate(T element) {
    return table.log().locate(element, line);
  }
}
