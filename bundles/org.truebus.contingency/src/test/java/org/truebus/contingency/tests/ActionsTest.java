package org.truebus.contingency.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.plugin.RefusalException;

class ActionsTest {
  private static final double MW = 1e-4;

  private static Security after(Security before, String actions) {
    return before.after(List.of(actions.split(";"))).orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "set generator:C 28",
        "set generator:C to 28 MW",
        "redispatch generator:C -32",
        "Set Generator:C by -32MW"
      })
  void theOtherUnitsAnswerARedispatch(String action) {
    assertArrayEquals(
        new double[] {120, 90, 28, 32}, Plants.outputs(after(Plants.solved(), action)), MW);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scale load 1.1",
        "scale load 110%",
        "scale load +10%",
        "set load 297",
        "set load:D +27"
      })
  void allUnitsFollowTheLoad(String action) {
    double rate = 27.0 / 740;
    assertArrayEquals(
        new double[] {100 + 400 * rate, 80 + 200 * rate, 60 + 100 * rate, 30 + 40 * rate},
        Plants.outputs(after(Plants.solved(), action)),
        MW);
  }

  @Test
  void closingRestoresWhatOpeningCutOff() {
    Security cut = after(Plants.solved(), "open branch:EF");
    Security restored = after(cut, "close branch:EF");

    assertThat(cut.violations()).hasSize(1);
    assertThat(restored.violations()).isEmpty();
    assertEquals(-0.1, restored.state().p(5), 1e-9);
  }

  @Test
  void tapsBanksAndSetPointsGiveTheLoadFlowOfTheEditedGrid() {
    Grid grid = Networks.transmission(20, 2);
    Branch transformer =
        grid.branches().stream().filter(b -> b.kind() == Branch.Kind.TRANSFORMER).findFirst().get();
    int k = grid.branches().indexOf(transformer);
    Security now = Security.of(Snapshot.of(grid), Rules.DEFAULTS);
    String tap = "tap branch:" + transformer.id();
    int raised = transformer.tapChanger().position() + 2;

    assertSolves(grid.withBranch(k, transformer.withTapPosition(raised)), after(now, tap + " +2"));
    assertSolves(grid.withBranch(k, transformer.withTapPosition(-3)), after(now, tap + " to -3"));
    assertSolves(
        grid.withBranch(k, transformer.withTap(1.03, Math.toRadians(2))),
        after(now, tap + " 1.03 pu;" + tap + " 2 deg"));
    assertEquals(0.18, after(now, "set shunt:1 3").grid().shunts().get(0).b(), 1e-12);
    assertEquals(1.03, after(now, "set generator:2 1.03 pu").state().vm(7));
  }

  private static void assertSolves(Grid edited, Security after) {
    assertArrayEquals(LoadFlow.solve(edited).state().vector(), after.state().vector(), 1e-9);
  }

  @Test
  void aLoadThatCannotBeCarriedHasNoCase() {
    assertThat(Plants.solved().after(List.of("scale load 50"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          trip branch:DE | write 'open ELEMENT'
          open | names no element
          open branch:XY | no branch 'XY'
          close bus:A | close its branches
          tap branch:DE +1 | not a transformer
          set generator:C | needs an element and then an amount
          set generator:C 1e999 | needs an element and then an amount
          set generator:C 101 | range of 0 to 100 MW
          set generator:C 5 kW | give an amount in MW
          set generator:C 3 pu | from 0.5 to 1.5 pu
          set branch:DE 3 | must name a generator, load or shunt
          scale load -200% | from 0 to 1000
          scale load +0.1 | as 1.05
          scale generator:C 2 | only load
          """)
  void aFaultyActionIsRefusedWithItsCause(String action, String cause) {
    assertThatThrownBy(() -> Security.validate(List.of(action), Plants.grid()))
        .isInstanceOf(RefusalException.class)
        .hasMessageStartingWith("action '" + action + "': ")
        .hasMessageContaining(cause);
  }
}
