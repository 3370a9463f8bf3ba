package org.truebus.contingency.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.truebus.contingency.Advice;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Limit;
import org.truebus.contingency.Outage;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.result.Violation.Kind;
import org.truebus.report.table.Numbers;

/** Outages, violations and meters as a person reads them. */
final class Words {
  private final Map<String, String> places = new HashMap<>();

  Words(Grid grid) {
    grid.branches()
        .forEach(
            branch ->
                places.put(
                    "branch:" + branch.id(),
                    grid.bus(branch.from()).id() + "-" + grid.bus(branch.to()).id()));
    grid.equipment()
        .forEach(each -> places.put(each.key().toString(), "bus " + grid.bus(each.bus()).id()));
  }

  static String code(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** "branch:7 (4-5)". */
  String placed(String element) {
    return places.containsKey(element) ? element + " (" + places.get(element) + ")" : element;
  }

  String name(Outage outage) {
    return outage.name().isEmpty() && outage.elements().size() == 1
        ? placed(outage.elements().get(0))
        : outage.toString();
  }

  static String element(Limit limit) {
    return code(limit.subject()) + ":" + limit.element();
  }

  static String unit(Limit limit) {
    return switch (limit.kind()) {
      case OVERLOAD -> "%";
      case VOLTAGE -> "pu";
      case UNSUPPLIED -> "MW";
    };
  }

  /** A value in a limit's unit. */
  static String amount(Limit limit, double value) {
    return Double.isNaN(value)
        ? "-"
        : Numbers.fixed(value, limit.kind() == Kind.VOLTAGE ? 4 : 1)
            + (limit.kind() == Kind.OVERLOAD ? "" : " ")
            + unit(limit);
  }

  static String megawatts(double power) {
    return Phrases.rounded(power, 4) + " MW";
  }

  /** An estimate is never certain, so this is never rounded to 100%. */
  static String percent(double probability) {
    if (Double.isNaN(probability)) {
      return "-";
    }
    return probability > 0.99 ? "over 99%" : Numbers.fixed(100 * probability, 0) + "%";
  }

  /** "branch:7 at 112.0%", with its probability if that is not plain. */
  static String brief(Breach breach) {
    String amount = amount(breach.limit(), breach.value());
    return element(breach.limit())
        + (breach.limit().kind() == Kind.UNSUPPLIED ? " loses " : " at ")
        + amount
        + (breach.probability() <= 0.99 ? " (" + percent(breach.probability()) + " likely)" : "");
  }

  /** What matters most of an outage. */
  static String effect(Contingency result) {
    if (result.status() == Contingency.Status.DIVERGED) {
      return "no solution";
    }
    List<String> parts = new ArrayList<>();
    if (result.lostLoad() > 0) {
      parts.add(megawatts(result.lostLoad()) + " of load lost");
    }
    if (result.shortfall() > 0) {
      parts.add("generation " + megawatts(result.shortfall()) + " short");
    }
    Checked.caused(result.violations()).stream()
        .filter(each -> each.limit().kind() != Kind.UNSUPPLIED)
        .findFirst()
        .or(() -> result.possible().stream().filter(any -> parts.isEmpty()).findFirst())
        .ifPresent(each -> parts.add(brief(each)));
    return String.join("; ", parts);
  }

  /** "p at bus 4 into branch 7". */
  static String meter(Advice advice) {
    return advice.type().code()
        + " at bus "
        + advice.bus()
        + (advice.branch().isEmpty() ? "" : " into branch " + advice.branch());
  }
}
