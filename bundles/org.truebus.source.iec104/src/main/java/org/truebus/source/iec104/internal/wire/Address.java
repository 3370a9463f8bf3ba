package org.truebus.source.iec104.internal.wire;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;

/** A point: the common address of its station, and its object address there. */
public record Address(int station, int object) {
  private static final int LAST_OBJECT = 0xff_ffff;
  private static final Pattern NAME = Pattern.compile("(\\d{1,9}) */ *(\\d{1,9})");

  /** Reads a point's name, such as {@code 1/4001}. */
  public static Address of(String name) {
    Matcher parts = NAME.matcher(name);
    if (parts.matches()) {
      var address = new Address(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
      if (address.station < Asdu.BROADCAST && address.object <= LAST_OBJECT) {
        return address;
      }
    }
    throw new RefusalException(
        "an IEC 104 point is COMMON-ADDRESS/OBJECT-ADDRESS, up to %s/%s, not %s"
            .formatted(Asdu.BROADCAST - 1, LAST_OBJECT, ProblemLog.quote(name)));
  }
}
