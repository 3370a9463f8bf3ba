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
import org.truebus.model.Indication;
import org.truebus.model.IndicationType;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Property;
import org.truebus.model.support.Elements;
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

  /** Puts a point on line L1, and a meter and a point on the load. */
  private Load instrumentedLoad() {
    Load load = network.getLoads().get(0);
    Elements.addMeter(network, "pD", MeterType.P, load.getBus()).setEquipment(load);
    Elements.addIndication(network, "onD", IndicationType.STATUS).setEquipment(load);
    Indication breaker = Elements.addIndication(network, "cb", IndicationType.STATUS);
    breaker.setBranch(network.getBranches().get(0));
    breaker.setBus(network.getBuses().get(0));
    load.getBus()
        .setVoltageLevel(
            Elements.addVoltageLevel(network, "110", Elements.addSubstation(network, "S"), 110));
    return load;
  }

  @Test
  void whatRefersToADeletedElementGoesWithItAndComesBack() {
    Load load = instrumentedLoad();
    Property alias = NetworkFactory.eINSTANCE.createProperty();
    alias.setElement(load);
    network.getSourceData().add(alias);
    Network before = EcoreUtil.copy(network);

    document.apply(
        document.edit("Delete").delete(List.of(load, network.getVoltageLevels().get(0))));
    assertThat(Networks.ids(network.getMeters())).containsExactly("v3", "p12");
    assertThat(Networks.ids(network.getIndications())).containsExactly("cb");
    assertThat(network.getSourceData()).isEmpty();
    assertThat(document.violations()).isEmpty();

    document.undo();
    assertThat(EcoreUtil.equals(network, before)).isTrue();
  }

  @Test
  void pointsAndMetersFollowWhatTheyAreOn() {
    Load load = instrumentedLoad();
    new Field(Literals.EQUIPMENT__BUS).enter(document, List.of(load), "3");
    new Field(Literals.BRANCH__FROM).enter(document, List.of(network.getBranches().get(0)), "3");
    assertThat(network.getIndications().get(1).getBus().getId()).isEqualTo("3");
    assertThat(network.getMeters().get(2).getBus().getId()).isEqualTo("3");

    Field equipment = new Field(Literals.METER__EQUIPMENT);
    assertThat(equipment.text(network.getMeters().get(2))).isEqualTo("load:D");
    equipment.enter(document, List.of(network.getMeters().get(2)), "generator:G");
    assertThat(network.getMeters().get(2).getBus().getId()).isEqualTo("1");
    assertThat(document.violations()).isEmpty();
  }

  @Test
  void aFragmentTakesItsPointsIntoAnotherNetwork() {
    instrumentedLoad();
    ((Line) network.getBranches().get(0))
        .setNameplate(NetworkFactory.eINSTANCE.createLineNameplate());
    Fragment fragment = Fragment.of(network, network.getBuses().subList(0, 2));
    Document other = Networks.triangle();
    for (int copy = 0; copy < 2; copy++) {
      Edit edit = other.edit("Paste");
      assertThat(fragment.paste(edit, 10, 10, Optional.empty()))
          .noneMatch(Indication.class::isInstance);
      other.apply(edit);
    }
    assertThat(other.network().getIndications()).hasSize(4);
    assertThat(other.violations()).isEmpty();
  }

  @Test
  void aLoadPastedAtAnotherBusTakesItsMeter() {
    Fragment fragment = Fragment.of(network, List.of(instrumentedLoad()));
    Edit edit = document.edit("Paste");
    fragment.paste(edit, 0, 0, Optional.of(network.getBuses().get(2)));
    document.apply(edit);
    assertThat(network.getMeters().get(3).getEquipment()).isSameAs(network.getLoads().get(1));
    assertThat(network.getMeters().get(3).getBus().getId()).isEqualTo("3");
    assertThat(document.violations()).isEmpty();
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
