package org.truebus.engine.internal.pipeline;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.List;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.diagnosis.Names;

/** Words the differences between the recorded model and the one that fits the readings. */
final class ModelFindings {
  private static final String USED = " This result uses it; the network file is unchanged.";

  private final Grid recorded;
  private final Grid fitted;

  ModelFindings(Grid recorded, Grid fitted) {
    this.recorded = recorded;
    this.fitted = fitted;
  }

  Finding wrongParameter(Parameter parameter, double sigma) {
    return finding(parameter, "looks wrong: the readings give " + values(parameter, sigma) + USED);
  }

  /** A tap that the user asked for; a sigma of 0 means that the meters cannot see it. */
  Finding estimatedTap(Parameter tap, double sigma) {
    return sigma > 0
        ? finding(tap, "is estimated at " + values(tap, sigma))
        : finding(tap, "cannot be estimated from these meters, so it keeps its recorded value.")
            .withValue(Double.NaN);
  }

  Finding tossUp(Parameter tap, String voltmeter) {
    String message =
        "Only meter %s checks the tap of %s. If that tap is right after all, the meter is bad."
            .formatted(voltmeter, Names.branch(recorded, tap.branch()));
    return Finding.of(Finding.Kind.AMBIGUOUS, Finding.Subject.METER, voltmeter, message)
        .withMeters(List.of(voltmeter));
  }

  private Finding finding(Parameter parameter, String verdict) {
    String what =
        switch (parameter.kind()) {
          case RATIO -> "tap ratio";
          case SHIFT -> "phase shift";
          case REACTANCE -> "reactance";
          case RESISTANCE -> "resistance";
          case IMPEDANCE -> "impedance";
          case CHARGING -> "charging susceptance";
        };
    int branch = parameter.branch();
    String message = "The " + what + " of " + Names.branch(recorded, branch) + " " + verdict;
    String id = recorded.branch(branch).id();
    return Finding.of(Finding.Kind.PARAMETER, Finding.Subject.BRANCH, id, message)
        .withValue(scale(parameter) * parameter.valueIn(fitted.branch(branch)));
  }

  private String values(Parameter parameter, double sigma) {
    double scale = scale(parameter);
    String unit =
        switch (parameter.kind()) {
          case RATIO -> "";
          case SHIFT -> " degrees";
          case REACTANCE, RESISTANCE, IMPEDANCE, CHARGING -> " pu";
        };
    return rounded(scale * parameter.valueIn(fitted.branch(parameter.branch())), 4)
        + unit
        + " (sigma "
        + rounded(scale * sigma, 2)
        + "), against "
        + rounded(scale * parameter.valueIn(recorded.branch(parameter.branch())), 4)
        + " on record.";
  }

  private static double scale(Parameter parameter) {
    return parameter.kind() == Parameter.Kind.SHIFT ? Math.toDegrees(1) : 1;
  }

  Finding wrongStatus(int index) {
    String message =
        "The status of %s looks wrong: it is recorded as %s, but the readings fit it being %s.%s"
            .formatted(
                Names.branch(recorded, index),
                status(recorded.branch(index)),
                status(fitted.branch(index)),
                USED.replace("uses it", "takes it so"));
    String id = recorded.branch(index).id();
    return Finding.of(Finding.Kind.TOPOLOGY, Finding.Subject.BRANCH, id, message);
  }

  private String status(Branch branch) {
    if (branch.fromClosed() == branch.toClosed()) {
      return branch.closed() ? "closed" : "open";
    }
    return "open at bus " + recorded.bus(branch.fromClosed() ? branch.to() : branch.from()).id();
  }
}
