package org.truebus.audit.internal.diagnosis;

import java.util.List;
import java.util.Locale;
import org.truebus.audit.internal.calibration.Fault;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.calibration.Tuning;
import org.truebus.core.diagnosis.Names;
import org.truebus.report.table.Numbers;

/** The words for errors of meters and branches. */
public final class Wording {
  private Wording() {}

  /** "1.250 ± 0.004": the value to the digits that its sigma allows. */
  public static String withSigma(double value, double sigma) {
    int decimals = (int) Math.max(0, Math.min(9, Math.ceil(-Math.log10(sigma / 2))));
    return Numbers.fixed(value, decimals) + " ± " + Numbers.fixed(sigma, decimals);
  }

  /** The name of a quantity in JSON. */
  public static String code(Quantity quantity) {
    return switch (quantity) {
      case GAIN -> "gain";
      case OFFSET -> "offset";
      case RESISTANCE -> "r";
      case REACTANCE -> "x";
      case CHARGING -> "b";
      case TAP -> "ratio";
    };
  }

  /** "reactance". */
  public static String name(Quantity quantity) {
    return quantity == Quantity.TAP ? "tap ratio" : quantity.name().toLowerCase(Locale.ROOT);
  }

  /** "the ratio of P12", "the reactance of line 7 (4-5)". */
  static String fault(Tuning tuning, int error) {
    Quantity quantity = tuning.quantity(error);
    int element = tuning.element(error);
    if (quantity.isOfMeter()) {
      return (quantity == Quantity.GAIN ? "the ratio or polarity of " : "a bias of ")
          + tuning.meters().get(element).id();
    }
    return "the " + name(quantity) + " of " + Names.branch(tuning.recorded(), element);
  }

  public static List<String> rivals(Tuning tuning, Fault fault) {
    return fault.rivals().stream().map(rival -> fault(tuning, rival.error())).toList();
  }

  /** Only all make 100%, and only none 0%. */
  public static String percent(double share) {
    boolean whole = share == 0 || share == 1;
    return Numbers.fixed(
            whole ? 100 * share : Math.max(0.1, Math.min(99.9, 100 * share)), whole ? 0 : 1)
        + "%";
  }
}
