package org.truebus.model.edit.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.Test;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.validation.Violation;

class DocumentTest {
  private final Document document = Networks.triangle();
  private final Network network = document.network();

  @Test
  void aDeletedBusTakesWhatStandsOnIt() {
    document.apply(document.edit("Delete").delete(List.of(network.getBuses().get(1))));

    assertThat(Networks.ids(Parts.all(network).toList()))
        .containsExactly("1", "3", "L3", "G", "v3");
    assertThat(network.getGenerators().get(0).getRegulatedBus()).isNull();
  }

  @Test
  void metersFollowAReconnectedEnd() {
    Bus third = network.getBuses().get(2);
    document.apply(
        document
            .edit("Reconnect")
            .reconnect(network.getBranches().get(0), Literals.BRANCH__FROM, third));

    assertThat(network.getMeters().get(1).getBus()).isSameAs(third);
    assertThat(document.violations()).noneMatch(Violation::isError);
  }

  @Test
  void resultsSurviveAMoveAndComeBackWithAnUndo() {
    Object computed = document.electricalState();
    Bus bus = network.getBuses().get(0);
    document.apply(document.edit("Move").set(bus, Literals.BUS__POSITION, NewElements.point(5, 5)));
    assertThat(document.electricalState()).isSameAs(computed);

    document.apply(document.edit("Set").set(bus, Literals.BUS__BASE_KV, 220.0));
    assertThat(document.electricalState()).isNotSameAs(computed);
    document.undo();
    assertThat(document.electricalState()).isSameAs(computed);
  }

  @Test
  void anAbandonedPreviewLeavesNothing() {
    Bus bus = network.getBuses().get(0);
    document.preview(
        document.edit("Move").set(bus, Literals.BUS__POSITION, NewElements.point(5, 5)));
    assertThat(bus.getPosition().getX()).isEqualTo(5);

    document.endPreview();
    assertThat(bus.getPosition().getX()).isEqualTo(100);
    assertThat(document.isDirty()).isFalse();
  }

  @Test
  void aPasteIntoAnotherNetworkLeavesOutWhatWouldDangle() {
    Fragment fragment =
        Fragment.of(network, List.of(network.getBuses().get(0), network.getBranches().get(0)));
    Document other = Networks.triangle();
    Edit edit = other.edit("Paste");

    assertThat(fragment.paste(edit, 0, 50, Optional.empty()))
        .extracting(element -> element.eClass().getName())
        .containsExactly("Bus", "Generator");
    other.apply(edit);
    assertThat(other.violations()).isEmpty();
  }

  @Test
  void randomEditsUndoAndRedoExactly() {
    Random random = new Random(1);
    List<Network> states = new ArrayList<>(List.of(EcoreUtil.copy(network)));
    while (states.size() < 150) {
      Edit edit = randomEdit(random);
      if (!edit.isEmpty()) {
        document.apply(edit);
        assertThat(document.violations()).noneMatch(Violation::isError);
        states.add(EcoreUtil.copy(network));
      }
    }
    for (int i = states.size() - 2; i >= 0; i--) {
      document.undo();
      assertThat(EcoreUtil.equals(network, states.get(i))).as("undone to %d", i).isTrue();
    }
    assertThat(document.isDirty()).isFalse();
    for (Network state : states.subList(1, states.size())) {
      document.redo();
      assertThat(EcoreUtil.equals(network, state)).isTrue();
    }
  }

  private Edit randomEdit(Random random) {
    List<Element> some = Parts.all(network).filter(element -> random.nextInt(3) == 0).toList();
    Edit edit = document.edit("Random");
    if (network.getBuses().size() > 8) {
      edit.delete(some.stream().filter(element -> element != network.getBuses().get(0)).toList());
    } else if (random.nextBoolean()) {
      Fragment.of(network, some).paste(edit, 10, 10, Optional.of(network.getBuses().get(0)));
    } else {
      some.forEach(element -> edit.set(element, Literals.ELEMENT__NAME, "n" + random.nextInt()));
    }
    return edit;
  }

  @Test
  void aSearchPutsAnExactIdFirst() {
    network.getBuses().get(0).setName("Plant 3");
    assertThat(Networks.ids(Parts.search(network, "BUS 3", 5))).containsExactly("3", "1");
  }
}
