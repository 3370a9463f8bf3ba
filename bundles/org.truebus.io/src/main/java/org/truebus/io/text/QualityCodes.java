package org.truebus.io.text;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.truebus.core.meter.Quality;

/** The systems of numeric quality codes. They disagree: 0 is bad in OPC DA, and good elsewhere. */
public enum QualityCodes {
  OPC_DA,
  OPC_UA,
  IEC104,
  PI;

  /** IEC 61850 has 13 bits, of which the first two are the validity. */
  private static final Pattern BIT_STRING = Pattern.compile("[01]{13}");

  private static final Pattern DECIMAL = Pattern.compile("-?\\d{1,10}(?:[.,]0+)?");
  private static final Pattern HEXADECIMAL = Pattern.compile("0[xX]\\p{XDigit}{1,8}");
  private static final long UA_UNCERTAIN = 0x4000_0000L;
  private static final int IEC_INVALID_OR_OVERFLOW = 0x81;
  private static final int IEC_OLD_SUBSTITUTED_OR_BLOCKED = 0x70;

  public static QualityCodes named(String option) {
    return valueOf(option.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** The code in a cell; empty if it holds none. */
  public static OptionalLong number(String cell) {
    if (HEXADECIMAL.matcher(cell).matches()) {
      return OptionalLong.of(Long.parseLong(cell.substring(2), 16));
    }
    return DECIMAL.matcher(cell).matches()
        ? OptionalLong.of(Long.parseLong(cell.split("[.,]")[0]))
        : OptionalLong.empty();
  }

  public static Optional<Quality> ofBitString(String cell) {
    if (!BIT_STRING.matcher(cell).matches()) {
      return Optional.empty();
    }
    return Optional.of(
        cell.startsWith("00")
            ? Quality.GOOD
            : cell.startsWith("11") ? Quality.SUSPECT : Quality.BAD);
  }

  /** The OPC system that a code other than 0 comes from. 1, 2 and 3 are more often home-made. */
  public static Optional<QualityCodes> suggestedBy(long code) {
    if (code >= UA_UNCERTAIN || code < -UA_UNCERTAIN) {
      return Optional.of(OPC_UA);
    }
    boolean defined = code > 3 && code < 32 || code >= 64 && code < 92 || code >= 192 && code < 220;
    return defined ? Optional.of(OPC_DA) : Optional.empty();
  }

  /** What a code means; empty if this system has no such code. */
  public Optional<Quality> meaning(long code) {
    return switch (this) {
      case OPC_DA -> code < 0 ? Optional.empty() : opcDa(code);
      case OPC_UA -> code == (int) code || code >> 32 == 0 ? opcUa(code) : Optional.empty();
      case IEC104 -> code >> 8 == 0 ? Optional.of(iec104(code)) : Optional.empty();
      case PI -> Optional.of(code == 0 ? Quality.GOOD : Quality.BAD);
    };
  }

  private static Optional<Quality> opcDa(long code) {
    return switch ((int) (code >> 6 & 3)) {
      case 0 -> Optional.of(Quality.BAD);
      case 1 -> Optional.of(Quality.SUSPECT);
      case 3 -> Optional.of(Quality.GOOD);
      default -> Optional.empty();
    };
  }

  private static Optional<Quality> opcUa(long code) {
    long severity = code >> 30 & 3;
    return Optional.of(
        severity == 0 ? Quality.GOOD : severity == 1 ? Quality.SUSPECT : Quality.BAD);
  }

  private static Quality iec104(long code) {
    if ((code & IEC_INVALID_OR_OVERFLOW) != 0) {
      return Quality.BAD;
    }
    return (code & IEC_OLD_SUBSTITUTED_OR_BLOCKED) == 0 ? Quality.GOOD : Quality.SUSPECT;
  }
}
