package org.truebus.format.cgmes.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.truebus.format.cgmes.tests.Sample.find;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Generator;
import org.truebus.model.Line;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.Transformer;

/** Each kind of equipment has the values that follow by hand from its data. */
class EquipmentTest {
  private static final String EQ = "CoreEquipment";
  private static final String SSH = "SteadyStateHypothesis";
  private static final double CLOSE = 1e-9;

  private static Transformer transformer(Sample sample) throws IOException {
    return find(sample.read().getBranches(), "tr", Transformer.class);
  }

  @Test
  void substationsAndSwitchesStay() throws IOException {
    Network network = new Sample().read();
    assertThat(network.getBuses())
        .extracting(Bus::getId)
        .containsExactly("a", "j1", "j2", "b", "c");
    assertThat(network.getBuses())
        .extracting(Bus::isBusbar)
        .containsExactly(true, false, false, true, true);
    assertEquals("North", network.getBuses().get(1).getVoltageLevel().getSubstation().getName());
    assertEquals(1.05, network.getBuses().get(0).getVmMax(), CLOSE);
    assertEquals(
        SwitchType.BREAKER, find(network.getBranches(), "breaker", Switch.class).getSwitchType());
    assertEquals(
        SwitchType.DISCONNECTOR,
        find(network.getBranches(), "isolator", Switch.class).getSwitchType());
  }

  @Test
  void linesBanksAndInjections() throws IOException {
    Network network = new Sample().read();
    Line line = find(network.getBranches(), "line", Line.class);
    assertArrayEquals(
        new double[] {0.001, 0.01, 0.16, 400 * Math.sqrt(3)},
        new double[] {line.getR(), line.getX(), line.getB(), line.getRating()},
        CLOSE);
    assertEquals(24.2, network.getShunts().get(0).getB(), CLOSE);
    assertEquals(80, network.getLoads().get(0).getP());
    Generator grid = network.getGenerators().get(0);
    assertEquals(80, grid.getP());
    assertEquals(1.02, grid.getVoltageSetpoint(), CLOSE);
    assertEquals(BusType.REFERENCE, grid.getBus().getType());
  }

  @Test
  void statusesComeFromSsh() throws IOException {
    Network network =
        new Sample()
            .replace("open=false\nRatio", "open=true\nRatio")
            .add(SSH, "Terminal spare2 connected=false\nEquipment town inService=false")
            .read();
    assertFalse(find(network.getBranches(), "breaker", Branch.class).isFromClosed());
    assertTrue(find(network.getBranches(), "spare", Branch.class).isFromClosed());
    assertFalse(find(network.getBranches(), "spare", Branch.class).isToClosed());
    assertFalse(network.getLoads().get(0).isInService());
  }

  @Test
  void ratioTapAtEitherEnd() throws IOException {
    Transformer near = transformer(new Sample());
    assertArrayEquals(
        new double[] {1.025, 0.0125, 0.1},
        new double[] {near.getRatio(), near.getTapStep(), near.getX()},
        CLOSE);
    Transformer far = transformer(new Sample().replace("TransformerEnd=#hv", "TransformerEnd=#lv"));
    assertEquals(1 / 1.025, far.getRatio(), CLOSE);
    assertEquals(0.1 * 1.025 * 1.025, far.getX(), CLOSE);
    assertEquals(1 / 0.95, far.getTapTable().get(0).getRatio(), CLOSE);
  }

  @Test
  void tapInSvPrevails() throws IOException {
    assertEquals(
        0.975,
        transformer(new Sample().add("StateVariables", "+SvTapStep s TapChanger=#tap position=3"))
            .getRatio(),
        CLOSE);
  }

  /** Two steps of 5% or 3 degrees, of a range of four. */
  @ParameterizedTest
  @CsvSource({
    "Linear, stepPhaseShiftIncrement=3, 1, 6, 0.1",
    "Symmetrical, voltageStepIncrement=5, 1, 5.724810, 0.1",
    "Asymmetrical, voltageStepIncrement=5 windingConnectionAngle=90 xMin=160 xMax=320, 1.004988, 5.710593, 0.125",
    "Asymmetrical, voltageStepIncrement=5 windingConnectionAngle=60, 1.053565, 4.715004, 0.1",
    "Tabular, PhaseTapChangerTable=#table, 1.01, -4, 0.11"
  })
  void phaseTaps(String kind, String data, double ratio, double shift, double x)
      throws IOException {
    Transformer unit =
        transformer(
            new Sample()
                .replace("RatioTapChanger", "PhaseTapChanger" + kind)
                .replace("stepVoltageIncrement=1.25", data)
                .add(
                    EQ,
                    "+PhaseTapChangerTable table\n+PhaseTapChangerTablePoint row PhaseTapChangerTable=#table step=7 ratio=1.01 angle=-4 x=10"));
    assertArrayEquals(
        new double[] {ratio, shift, x},
        new double[] {unit.getRatio(), unit.getShift(), unit.getX()},
        1e-6);
  }

  @Test
  void threeWindingsMeetAtAStarPoint() throws IOException {
    Network network =
        new Sample()
            .replace("tr@b,c", "tr@b,c,d")
            .add(
                EQ,
                "+ConnectivityNode d\n+PowerTransformerEnd tv PowerTransformer=#tr Terminal=#tr3 endNumber=3 ratedU=20 x=1")
            .read();
    ThreeWindingTransformer group = network.getThreeWindingTransformers().get(0);
    assertTrue(group.getThird().getTo().isStarPoint());
    assertEquals(20, group.getThird().getFrom().getBaseKv());
    assertEquals(0.25, group.getThird().getX(), CLOSE);
    assertEquals(1.025, group.getFirst().getRatio(), CLOSE);
  }

  @Test
  void nonlinearBankAddsItsSections() throws IOException {
    String point =
        "+NonlinearShuntCompensatorPoint p%1$d NonlinearShuntCompensator=#bank sectionNumber=%1$d b=0.00%1$d\n";
    Network network =
        new Sample()
            .replace("LinearShunt", "NonlinearShunt")
            .add(EQ, point.formatted(3) + point.formatted(1) + point.formatted(2))
            .read();
    assertEquals(36.3, network.getShunts().get(0).getB(), CLOSE);
  }

  @Test
  void dcVoltageConverterTakesWhatItsLinkNeeds() throws IOException {
    Network network =
        new Sample()
            .add(
                EQ,
                """
                +VsConverter sender@a pPccControl=!udc p=0 q=0 poleLossP=1
                +VsConverter receiver@c pPccControl=!pPcc p=-20 q=0 poleLossP=1
                +DCNode pole
                +ACDCConverterDCTerminal d1 DCConductingEquipment=#sender DCNode=#pole
                +ACDCConverterDCTerminal d2 DCConductingEquipment=#receiver DCNode=#pole""")
            .read();
    assertEquals(-22, find(network.getGenerators(), "sender", Generator.class).getP(), CLOSE);
  }

  @Test
  void measurementsBecomeMetersAndPoints() throws IOException {
    Network network =
        new Sample()
            .add(
                EQ,
                """
        +ValueAliasSet codes
        +ValueToAlias two ValueAliasSet=#codes value=2 name=Closed
        Discrete position ValueAliasSet=#codes
        +DiscreteValue now Discrete=#position value=2""")
            .read();
    Meter meter = network.getMeters().get(0);
    assertEquals(List.of("line", "b"), List.of(meter.getBranch().getId(), meter.getBus().getId()));
    assertEquals(-53, meter.getValue() * meter.getMultiplier(), CLOSE);
    assertEquals(0.5, meter.getPercentOfReading(), CLOSE);
    assertEquals("breaker", network.getIndications().get(0).getBranch().getId());
    assertEquals(1, network.getIndications().get(0).getValue());
  }

  @Test
  void diagramComesFromDlOrGl() throws IOException {
    String symbol =
        "+DiagramObject o%1$s Diagram=#d IdentifiedObject=#%1$s\n+DiagramObjectPoint p%1$s DiagramObject=#o%1$s xPosition=%2$d yPosition=%3$d\n";
    List<Bus> drawn =
        new Sample()
            .add(
                "DiagramLayout",
                "+Diagram d orientation=!positive\n"
                    + symbol.formatted("bar", 0, 5)
                    + symbol.formatted("b", 0, 0))
            .read()
            .getBuses();
    assertEquals(200, drawn.get(3).getPosition().getY() - drawn.get(0).getPosition().getY());
    String site =
        "+Location l%1$s PowerSystemResources=#%1$s\n+PositionPoint p%1$s Location=#l%1$s xPosition=5 yPosition=%2$d\n";
    Network mapped =
        new Sample()
            .add("GeographicalLocation", site.formatted("north", 52) + site.formatted("south", 50))
            .read();
    assertEquals(52, mapped.getSubstations().get(0).getLatitude());
    assertThat(mapped.getBuses().get(0).getPosition().getY())
        .isLessThan(mapped.getBuses().get(3).getPosition().getY());
  }
}
