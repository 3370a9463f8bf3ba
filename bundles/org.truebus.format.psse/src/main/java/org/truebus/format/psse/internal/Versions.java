package org.truebus.format.psse.internal;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells the version of a RAW file whose header has no field for it. 0 stands for unknown. */
final class Versions {
  static final int OLDEST = 29;
  static final int NEWEST = 36;

  /** As in PSS/E-30.3, PSS(R)E 33 and rawd29. */
  private static final Pattern NAMED =
      Pattern.compile("(?i)(?:PSS[^\\s\\d]{0,4}E|rawd?|rev)[- ]{0,3}([23]\\d)(?!\\d)");

  private Versions() {}

  static int inComment(String header) {
    Matcher named = NAMED.matcher(header);
    return named.find() ? Integer.parseInt(named.group(1)) : 0;
  }

  /** A bus has its voltage in the ninth field up to version 30, and in the eighth since. */
  static int ofBus(List<Object> fields) {
    if (fields.size() < 9 || !(fields.get(1) instanceof String)) {
      return 0;
    }
    boolean old = fields.size() == 10 || fields.size() == 11 && !isVoltage(fields.get(9));
    if (old && isVoltage(fields.get(8)) && fields.get(7) instanceof Double zone && zone % 1 == 0) {
      return 30;
    }
    return (fields.size() == 9 || fields.size() == 13) && isVoltage(fields.get(7)) ? 33 : 0;
  }

  private static boolean isVoltage(Object field) {
    return field instanceof Double pu && pu > 0.5 && pu < 1.5;
  }

  /** Versions with the same buses differ in where a switched shunt has its one text. */
  static int ofSwitchedShunt(List<Object> fields, int otherwise) {
    for (int at = 0; at < fields.size(); at++) {
      if (fields.get(at) instanceof String) {
        return switch (at) {
          case 5 -> 29;
          case 6 -> 30;
          case 8 -> 32;
          default -> otherwise;
        };
      }
    }
    return otherwise;
  }
}
