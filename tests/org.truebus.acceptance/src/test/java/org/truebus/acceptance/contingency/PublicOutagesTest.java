package org.truebus.acceptance.contingency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Shared;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Outage;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Violation;
import org.truebus.engine.run.PowerFlow;

/** The largest case is sampled, unless the property {@code truebus.everyOutage} is true. */
class PublicOutagesTest {

  @ParameterizedTest
  @CsvSource({
    "case39, 1, false",
    "case39, 1, true",
    "case_ACTIVSg500, 1, false",
    "case_ACTIVSg500, 10, true",
    "case2869pegase, 40, false"
  })
  void eachOutageGivesTheViolationsOfAPlainLoadFlow(String name, int stride, boolean limits)
      throws IOException {
    Grid grid = new TrueBus().readGrid(Shared.path("public/matpower/" + name + ".m"));
    Security shared = Security.of(Snapshot.of(grid), new Rules(Rules.Sharing.CAPACITY, limits));
    Security plain = Security.of(Snapshot.of(grid), new Rules(Rules.Sharing.REFERENCE, limits));
    int step = Boolean.getBoolean("truebus.everyOutage") ? 1 : stride;
    for (int k = 0; k < grid.branchCount(); k += step) {
      Branch branch = grid.branch(k);
      Outage outage = Outage.of("branch:" + branch.id());
      PowerFlowResult expected =
          PowerFlow.run(grid.withBranch(k, branch.withStatus(false, false)), limits);

      Contingency found = shared.check(outage);
      // Only where generation is cut off is there anything to share.
      boolean differs =
          found.status() != Contingency.Status.SOLVED && cutsOffAUnit(found, expected);
      assertSame(expected, differs ? plain.check(outage) : found);
    }
  }

  private static boolean cutsOffAUnit(Contingency found, PowerFlowResult plain) {
    double unsupplied =
        plain.violations().stream()
            .filter(each -> each.kind() == Violation.Kind.UNSUPPLIED)
            .mapToDouble(Violation::value)
            .sum();
    return found.lostGeneration() > 0 || unsupplied == 0;
  }

  private static void assertSame(PowerFlowResult expected, Contingency found) {
    String outage = found.outage().toString();
    assertThat(found.status() == Contingency.Status.DIVERGED)
        .as(outage)
        .isEqualTo(expected.status() == Status.DIVERGED);
    Map<String, Double> theirs = byName(expected.violations());
    Map<String, Double> ours = byName(found.violations().stream().map(Breach::violation).toList());
    assertThat(ours.keySet()).as(outage).isEqualTo(theirs.keySet());
    ours.forEach(
        (key, value) -> assertThat(value).as(outage).isCloseTo(theirs.get(key), within(1e-4)));
  }

  private static Map<String, Double> byName(List<Violation> violations) {
    return violations.stream()
        .collect(Collectors.toMap(each -> each.kind() + " " + each.element(), Violation::value));
  }
}
