package org.truebus.model.edit.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.plugin.RefusalException;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Generator;
import org.truebus.model.Line;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;
import org.truebus.model.validation.Violation;

/** A 110/20 kV system entered from data sheets, through the entries that a form shows. */
class DataSheetTest {
  private final Network network = Elements.network("system", 100);
  private final Bus grid = Elements.addBus(network, "1", 110);
  private final Bus high = Elements.addBus(network, "2", 110);
  private final Bus low = Elements.addBus(network, "3", 20);
  private final Line line = Elements.addLine(network, "L", grid, high);
  private final Transformer transformer = Elements.addTransformer(network, "T", high, low);
  private final Generator source = Elements.addGenerator(network, "G", grid, 0, 0);
  private final Document document = new Document(network);
  private Path file;
  private TypeLibrary library;

  @BeforeEach
  void enterDataSheets(@TempDir Path folder) {
    file = folder.resolve("types.csv");
    library = new TypeLibrary(file);
    grid.setType(BusType.REFERENCE);
    transformer.setX(0.1);
    Elements.addLoad(network, "D", low, 20, 8);
    fill(line, "Length=30;Resistance=0.12;Reactance=0.39;Capacitance=9;Rated current=645 A");
    fill(
        transformer,
        "Rated power=40;uk=12;Copper loss=160;Iron loss=20;No-load current=0.13;Vector group=YNd5;Step=1.5;Lowest tap=-9;Highest tap=9");
  }

  @Test
  void dataSheetsGivePerUnit() {
    near(line.getR(), 3.6 / 121);
    near(line.getX(), 11.7 / 121);
    near(line.getB(), 100 * Math.PI * 270e-9 * 121);
    near(line.getRating(), Math.sqrt(3) * 110 * 0.645);
    near(transformer.getR(), 0.01);
    near(transformer.getX(), Math.sqrt(0.09 - 1e-4));
    near(transformer.getG(), 2e-4);
    near(transformer.getB(), -4.8e-4);
    near(transformer.getShift(), 150);
    assertThat(entry(line, "R").beside(line)).isEqualTo("3.6 ohm");
    assertThat(entry(line, "Resistance").beside(line)).isEqualTo("0.02975 pu");
    assertThat(document.violations()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3.6 ohm",
        "3,6Ω",
        "0.12*30 Ohms",
        "(1 + 2.6) / 11^2",
        "3.6/1.21 %",
        "sqrt(12.96)/121 pu"
      })
  void aFieldTakesUnitsAndArithmetic(String text) {
    fill(line, "X=" + text);
    near(line.getX(), 3.6 / 121);
    assertThat(line.getNameplate().getReactance()).isCloseTo(0.12, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Length=0",
        "Length=3 kV",
        "Length=1/0",
        "Length=(2",
        "Length=2 3",
        "Length=2+",
        "Length=",
        "Resistance=-1",
        "In parallel=1.5",
        "uk=0",
        "Rated power=0",
        "Vector group=star",
        "Tap position=10",
        "On winding=3",
        "Highest tap=2e9",
        "Step=20"
      })
  void nonsenseIsRefusedAndChangesNothing(String typed) {
    Network before = EcoreUtil.copy(network);
    assertThatThrownBy(() -> fill(typed.matches("(Len|Res).*") ? line : transformer, typed))
        .isInstanceOf(RefusalException.class);
    assertThat(EcoreUtil.equals(network, before)).isTrue();
  }

  @Test
  void aTapMovesTheRatioOnEitherSide() {
    fill(transformer, "Tap position=-2");
    near(transformer.getRatio(), 0.97);
    fill(transformer, "On winding=2;Tap position=4");
    near(transformer.getRatio(), 1 / 1.06);
    near(transformer.getR(), 0.01 * 1.06 * 1.06);
    assertThat(document.violations()).isEmpty();
  }

  @Test
  void basesKeepThePhysicalQuantitiesAndOneUndoTakesAllBack() {
    Meter meter = Elements.addMeter(network, "i", MeterType.I, low);
    fill(meter, "Unit=pu;Value=600 A;Sigma=6 A");
    Network before = EcoreUtil.copy(network);
    fill(network, "Base power=10");
    fill(low, "Base voltage=21");
    fill(high, "Base voltage=115");
    fill(grid, "Base voltage=115");
    fill(meter, "Unit=kA");
    near(meter.getValue(), 0.6);
    near(meter.getSigma(), 0.006);
    near(line.getR() * 115 * 115 / 10, 3.6);
    near(transformer.getR() * 21 * 21 / 10, 0.04);
    near(transformer.getRatio() * 115 / 21, 5.5);
    near(source.getVoltageSetpoint() * 115, 110);
    assertThat(document.violations()).isEmpty();

    Network after = EcoreUtil.copy(network);
    IntStream.range(0, 5).forEach(step -> document.undo());
    assertThat(EcoreUtil.equals(network, before)).isTrue();
    IntStream.range(0, 5).forEach(step -> document.redo());
    assertThat(EcoreUtil.equals(network, after)).isTrue();
  }

  @Test
  void pastedNumbersAreInThePastedUnit() {
    Meter meter = Elements.addMeter(network, "p", MeterType.P, low);
    fill(meter, "Value=5;Sigma=1");
    Edit edit = document.edit("Paste");
    new TablePaste(edit, List.of(Literals.METER))
        .paste("id\tunit\tvalue\np\tkW\t5\n", List.of(), List.of(), 1);
    document.apply(edit);
    assertThat(List.of(meter.getValue(), meter.getSigma())).containsExactly(5.0, 1000.0);
  }

  @Test
  void aListOfDataSheetsIsPasted() {
    Edit edit = document.edit("Paste");
    new TablePaste(edit, List.of(Literals.LINE, Literals.TRANSFORMER))
        .paste(
"""
Kind,From,To,Length (m),Resistance (ohm/km),Reactance (ohm),Rated power,uk (%),Copper loss
Line,1,2,15000,0.12,5.85
Transformer,2,3,,,,40,12,160
"""
                .replace(',', '\t'),
            List.of(),
            List.of(),
            1);
    document.apply(edit);
    near(((Line) network.getBranches().get(2)).getR(), line.getR() / 2);
    near(((Line) network.getBranches().get(2)).getX(), line.getX() / 2);
    near(((Transformer) network.getBranches().get(3)).getX(), transformer.getX());
  }

  @Test
  void aLineKeepsItsOhmsInANetworkWithAnotherBase() {
    Document other = new Document(Elements.network("other", 10));
    Edit edit = other.edit("Paste");
    Fragment.of(network, List.of(grid, high)).paste(edit, 0, 0, Optional.empty());
    other.apply(edit);
    near(((Line) other.network().getBranches().get(0)).getR(), 3.6 / 1210);
  }

  @Test
  void slipsOfTheHandAreProblems() {
    fill(high, "Base voltage=20");
    near(line.getR(), 3.6 / 4);
    near(high.getVmMax(), 1.1);
    fill(source, "Setpoint=112.2 kV;Bus type=Load (PQ)");
    fill(transformer, "X=0.5");
    assertThat(document.violations())
        .extracting(Violation::message)
        .containsExactly(
            "generator G: its set-point is not held, because bus 1 is a load bus (PQ)",
            "line L: it joins 110 kV to 20 kV, which takes a transformer",
            "transformer T: its winding of 110 kV is on a bus of 20 kV",
            "transformer T: its per-unit values, which are used, differ from its nameplate");
    fill(source, "Setpoint=1.03");
    assertThat(grid.getType()).isEqualTo(BusType.PV);
  }

  @Test
  void aTransformerWithoutANameplateShowsAnEquivalentOne() {
    fill(transformer, "Tap position=3");
    transformer.setNameplate(null);
    assertThat(
            Stream.of("Voltage 1", "uk", "Copper loss", "Iron loss", "No-load current", "Step")
                .map(label -> entry(transformer, label).text(transformer)))
        .containsExactly("110", "12", "160", "20", "0.13", "1.5");
    fill(transformer, "Copper loss=80");
    near(transformer.getR(), 0.005);
    near(transformer.getRatio(), 1.045);
    near(transformer.getShift(), 150);
  }

  @Test
  void anEditLeavesAnImportsChargingAndTapAlone() {
    fill(transformer, "Tap position=2");
    transformer.getNameplate().setTapMin(0);
    transformer.getNameplate().setTapMax(0);
    fill(transformer, "uk=10");
    near(transformer.getRatio(), 1.03);
    transformer.setNameplate(null);
    transformer.setB(0.05);
    fill(transformer, "uk=11");
    near(transformer.getB(), 0.05);
  }

  @Test
  void aTypeFitsATransformerDrawnFromItsLowSide() {
    Transformer upwards = Elements.addTransformer(network, "U", low, high);
    fill(upwards, "Type=25 MVA 110/20 kV;Tap position=2");
    near(upwards.getRatio(), 1 / 1.03);
    near(upwards.getShift(), -150);
    assertThat(document.violations()).isEmpty();
  }

  @Test
  void threeWindingsAreOneElement() {
    Bus third = Elements.addBus(network, "4", 10);
    List<Element> parts =
        NewElements.threeWindings(List.of(low, third, high), NewElements.point(0, 0));
    parts.forEach(new Ids(network)::name);
    document.apply(document.edit("Add").add(parts));
    Element star = parts.get(0);
    fill(star, "Type=63/40/25 MVA 110/20/10 kV;Tap position=2");
    List<Transformer> legs = TransformerData.of(star).orElseThrow().legs();
    double[] pairs = {0.11 / 0.4, 0.06 / 0.25, 0.12 / 0.25};
    for (int k = 0; k < 3; k++) {
      Transformer next = legs.get((k + 1) % 3);
      near(
          Math.hypot(legs.get(k).getR() + next.getR(), legs.get(k).getX() + next.getX()), pairs[k]);
    }
    assertThat(legs).extracting(Transformer::getRatio).containsExactly(1.03, 1.0, 1.0);
    assertThat(legs).extracting(Transformer::getShift).containsExactly(0.0, 0.0, 150.0);
    assertThat(document.violations()).isEmpty();
    network.getThreeWindingTransformers().get(0).setNameplate(null);
    assertThat(entry(legs.get(2), "uk 2–3").text(legs.get(2))).isEqualTo("6");

    document.apply(document.edit("Delete").delete(List.of(legs.get(1))));
    assertThat(parts).allMatch(part -> part.eContainer() == null);
  }

  @Test
  void voltageLevelsFollowTheBusesOfASubstation() {
    fill(high, "Substation=Nroth;Substation=North");
    fill(low, "Substation=north;Base voltage=10");
    assertThat(network.getSubstations()).extracting(Element::getName).containsExactly("North");
    assertThat(network.getVoltageLevels())
        .extracting(Element::getName)
        .containsExactly("110 kV", "10 kV");
    assertThat(low.getVoltageLevel().getNominalKv()).isEqualTo(10);
  }

  @Test
  void formsSpeakInNamesAndWords() {
    fill(low, "Name=Mill");
    assertThat(entry(transformer, "To").text(transformer)).isEqualTo("Mill");
    assertThat(entry(low, "Type").text(low)).isEqualTo("Load (PQ)");
    fill(source, "Bus=mill");
    assertThat(source.getBus()).isSameAs(low);
    assertThat(Section.of(List.of(line, transformer), library))
        .extracting(Section::title)
        .doesNotContain(Section.DATA_SHEET)
        .contains("Per unit");
  }

  @Test
  void aSavedTypeServesAnotherLine() throws IOException {
    DataSheet.saveAsType(document, transformer, library, "Ours");
    DataSheet.saveAsType(document, line, library, "Ours, \"new\"");
    library = new TypeLibrary(file);
    Line other = Elements.addLine(network, "M", grid, high);
    Transformer twin = Elements.addTransformer(network, "U", high, low);
    fill(other, "Length=15;Type=Ours, \"new\"");
    fill(twin, "Type=Ours");
    near(other.getX(), line.getX() / 2);
    assertThat(EcoreUtil.equals(twin.getNameplate(), transformer.getNameplate())).isTrue();
  }

  @Test
  void versionOneOfTheLibraryIsReadAndAFaultyFileIsLeftAlone() throws IOException {
    String sample = "truebus-types,1\ntype,resistance,reactance\nWolf,0.18,0.4\n";
    Files.writeString(file, sample);
    fill(line, "Type=Wolf");
    near(line.getR(), 5.4 / 121);

    Files.writeString(file, sample + "Lynx,thin,0.4\n");
    assertThat(library.problem())
        .contains(file + ": line 4: resistance must be a number, not 'thin'.");
    String later = sample.replace("types,1", "types,2");
    Files.writeString(file, later);
    assertThatThrownBy(() -> DataSheet.saveAsType(document, line, library, "Mine"))
        .hasMessageContaining("line 1");
    assertThat(file).hasContent(later);
  }

  private Entry entry(EObject owner, String label) {
    return Section.of(List.of(owner), library).stream()
        .flatMap(section -> section.entries().stream())
        .filter(entry -> entry.label().equals(label))
        .findFirst()
        .orElseThrow();
  }

  private void fill(EObject owner, String values) {
    for (String value : values.split(";")) {
      String[] parts = value.split("=", 2);
      Edit edit = document.edit(parts[0]);
      entry(owner, parts[0]).enter(edit, List.of(owner), parts[1]);
      document.apply(edit);
    }
  }

  private static void near(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-10 * Math.abs(expected)));
  }
}
