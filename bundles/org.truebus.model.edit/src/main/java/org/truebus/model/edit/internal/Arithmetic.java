package org.truebus.model.edit.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.io.text.Decimals;

/** Works out what a user types for a number, such as {@code 12 * 0.3} or {@code 20 / sqrt(3)}. */
final class Arithmetic {
  private static final int LONGEST = 200;
  private static final Pattern NUMBER = Pattern.compile("(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d+)?");
  private String rest;

  private Arithmetic(String text) {
    rest = text.replace('−', '-').replace('×', '*').strip();
  }

  /** The value; NaN if the text is no sum. */
  static double evaluate(String text) {
    Arithmetic parser = new Arithmetic(text);
    double value = text.length() > LONGEST ? Double.NaN : parser.sum();
    return parser.rest.isEmpty() ? value : Double.NaN;
  }

  private double sum() {
    double value = product();
    while (rest.startsWith("+") || rest.startsWith("-")) {
      value += product(); // The sign is read as that of the next term.
    }
    return value;
  }

  private double product() {
    double value = factor();
    while (true) {
      if (take("*")) {
        value *= factor();
      } else if (take("/")) {
        value /= factor();
      } else {
        return value;
      }
    }
  }

  private double factor() {
    if (take("-")) {
      return -factor();
    } else if (take("+")) {
      return factor();
    }
    double base = take("sqrt") ? Math.sqrt(atom()) : atom();
    return take("^") ? Math.pow(base, factor()) : base;
  }

  private double atom() {
    if (take("(")) {
      double value = sum();
      return take(")") ? value : Double.NaN;
    }
    Matcher number = NUMBER.matcher(rest);
    return number.lookingAt() && take(number.group())
        ? Decimals.parse(number.group().replace(',', '.'))
        : Double.NaN;
  }

  private boolean take(String token) {
    boolean found = rest.startsWith(token);
    if (found) {
      rest = rest.substring(token.length()).strip();
    }
    return found;
  }
}
