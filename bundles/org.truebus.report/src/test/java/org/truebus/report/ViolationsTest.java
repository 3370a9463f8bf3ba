package org.truebus.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.Violation;
import org.truebus.engine.result.Violation.Kind;
import org.truebus.report.table.Csv;

class ViolationsTest {
  private static final List<Violation> SOME =
      List.of(
          new Violation(Kind.VOLTAGE, Subject.BUS, "4", 1.051, 1.05, 0.62),
          new Violation(Kind.VOLTAGE, Subject.BUS, "5", 0.9, 0.95, 1),
          new Violation(Kind.OVERLOAD, Subject.BRANCH, "4", 165, 100, Double.NaN),
          new Violation(Kind.UNSUPPLIED, Subject.BUS, "9", 12.5, 0, 1));

  @Test
  void sentencesComeWorstFirstWithTheirProbability() {
    assertThat(Violations.sentences(SOME, List.of(new BranchResult("4", "1", "2", 0, 0, 0, 0))))
        .containsExactly(
            "Bus 9 is cut off, with 12.5 MW of load unsupplied (probability over 99%).",
            "Branch 4 (1 to 2) carries 165.0% of its rating.",
            "Bus 5 is at 0.9000 pu, below its limit of 0.95 (probability over 99%).",
            "Bus 4 is at 1.0510 pu, above its limit of 1.05 (probability 62%).");
  }

  @Test
  void verdictCountsEachKindAndALineIsCutShort() {
    assertThat(Violations.verdict(SOME))
        .isEqualTo("Limits are broken: 1 overload, 2 voltages beyond limits, 12.5 MW unsupplied.");
    assertThat(Violations.brief(SOME))
        .startsWith("unsupplied bus 9 12.5 MW, overload")
        .endsWith("and 1 more");
  }

  @Test
  void idStaysTextInCsv() throws IOException {
    StringWriter out = new StringWriter();
    Csv.write(
        out,
        Violations.table(
            List.of(new Violation(Kind.OVERLOAD, Subject.BRANCH, "=A1", 165, 100, 0.5)), true));
    assertThat(out.toString().lines())
        .containsExactly(
            "kind,subject,element,value,limit,probability,unit",
            "overload,branch,'=A1,165,100,0.5,%");
  }
}
