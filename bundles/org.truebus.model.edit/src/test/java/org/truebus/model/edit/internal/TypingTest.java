package org.truebus.model.edit.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.Test;
import org.truebus.core.plugin.RefusalException;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;

/** What users type into fields, and paste into tables. */
class TypingTest {
  private final Document document = Networks.triangle();
  private final Network network = document.network();
  private final Meter meter = network.getMeters().get(0);

  @Test
  void everyFieldReadsItsOwnTextBack() {
    Network before = EcoreUtil.copy(network);
    Parts.all(network)
        .forEach(
            element ->
                Field.of(element.eClass())
                    .forEach(
                        field ->
                            field.enter(document, List.of(element), " " + field.text(element))));
    assertThat(EcoreUtil.equals(network, before)).isTrue();
    assertThat(document.isDirty()).isFalse();
  }

  @Test
  void numbersTakeADecimalCommaButNoDoubtfulOne() {
    Field value = new Field(Literals.METER__VALUE);
    value.enter(document, List.of(meter), "−0,98");
    assertThat(meter.getValue()).isEqualTo(-0.98);
    for (String text : List.of("1,234", "1e999", "12 MW", "0x10")) {
      assertThatThrownBy(() -> value.enter(document, List.of(meter), text))
          .isInstanceOf(RefusalException.class)
          .hasMessageContaining(text);
    }
    value.enter(document, List.of(meter), "");
    assertThat(meter.getValue()).isNaN();
  }

  @Test
  void onlyTinyNumbersHaveAnExponent() {
    Field value = new Field(Literals.METER__VALUE);
    meter.setValue(-8.41e-4);
    assertThat(value.text(meter)).isEqualTo("-0.000841");
    meter.setValue(2e-9);
    assertThat(value.text(meter)).isEqualTo("2e-9");
  }

  @Test
  void idsStayUnique() {
    assertThatThrownBy(() -> new Field(Literals.ELEMENT__ID).enter(document, List.of(meter), "p12"))
        .hasMessage("The id is taken by meter p12.");
  }

  @Test
  void rowsUnderHeadingsAreMatchedById() {
    paste(
        "Sigma\tID\tvalue\tRemark\tbus\ttype\r\n0.02\tv3\t1.02\tchecked\t3\tv\r\n1\tnew\t5\t\t2\tP\r\n");
    assertThat(Networks.ids(network.getMeters())).containsExactly("v3", "p12", "new");
    assertThat(network.getMeters()).extracting(Meter::getValue).containsExactly(1.02, 1.0, 5.0);
  }

  @Test
  void bareCellsLandAtTheCursor() {
    paste("1.1\t0.2\n7\t0.3\n");
    assertThat(network.getMeters()).extracting(Meter::getSigma).containsExactly(0.2, 0.3);
  }

  @Test
  void oneBadCellChangesNothing() {
    assertThatThrownBy(() -> paste("1.1\t0.2\n7\twide\n"))
        .hasMessage("Row 2: Sigma must be a number, not 'wide'.");
    assertThat(meter.getValue()).isEqualTo(1);
  }

  private void paste(String text) {
    Edit edit = document.edit("Paste");
    new TablePaste(edit, List.of(Literals.METER))
        .paste(text, List.of("Value", "Sigma"), network.getMeters(), 1);
    document.apply(edit);
  }
}
