package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.InflaterInputStream;
import org.eclipse.emf.ecore.EAttribute;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.plugin.Settings;
import org.truebus.diagram.internal.paint.Caption;
import org.truebus.diagram.internal.paint.CaptionPlacer;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Painter;
import org.truebus.diagram.internal.paint.PdfSurface;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.paint.Picture.Layer;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Transformer;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.NewElements;
import org.truebus.model.validation.Violation;
import org.truebus.study.Progress;
import org.truebus.workbench.internal.run.Computations;
import org.truebus.workbench.internal.run.Frame;
import org.truebus.workbench.internal.run.KeptRuns;
import org.truebus.workbench.internal.run.Note;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.run.Series;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.session.Origin;
import org.truebus.workbench.internal.session.Session;

/** Runs, study cases and the labels of results, on a session that has no window. */
class RunsTest {
  /** A line from North to Mill, a switch on to Yard with its load, and a spur without load. */
  private static final String NETWORK =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <truebus:Network xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xmlns:truebus="urn:truebus:network:1">
        <buses xmi:id="A" id="A" name="North" baseKv="110" type="reference"><position x="0" y="0"/></buses>
        <buses xmi:id="B" id="B" name="Mill" baseKv="110"><position x="0" y="300"/></buses>
        <buses xmi:id="C" id="C" name="Yard" baseKv="110" vmMin="0.999"><position x="0" y="600"/></buses>
        <buses xmi:id="D" id="D" name="Spur" baseKv="110"><position x="400" y="600"/></buses>
        <buses xmi:id="E" id="E" name="Конец" baseKv="110"><position x="400" y="900"/></buses>
        <branches xsi:type="truebus:Line" xmi:id="AB" id="AB" from="A" to="B" r="0.04" x="0.1"/>
        <branches xsi:type="truebus:Switch" id="BC" from="B" to="C"/>
        <branches xsi:type="truebus:Switch" id="BD" from="B" to="D"/>
        <branches xsi:type="truebus:Line" id="DE" from="D" to="E" x="0.1"/>
        <loads id="L" bus="C" p="50" q="0.5"/>
        <generators id="G" bus="A"/>
        <meters id="v" type="v" bus="A" value="1" sigma="0.01"/>
        <meters id="p" type="p" bus="C" value="-50" sigma="1"/>
        <meters id="q" type="q" bus="C" value="-0.5" sigma="1"/>
      </truebus:Network>
      """;

  @TempDir Path folder;
  private Session session;

  @BeforeEach
  void open() throws IOException {
    open(Files.writeString(folder.resolve("mill.truebus"), NETWORK));
    session.method().general().put("zero-injection", "true");
  }

  private void open(Path file) throws IOException {
    session = new Session(new TrueBus().parseNetwork(file), Origin.of(file));
  }

  private Branch branch(int index) {
    return session.network().getBranches().get(index);
  }

  private void openBranch(int index) {
    Document document = session.document();
    document.apply(
        document
            .edit("Open")
            .set(branch(index), Literals.BRANCH__FROM_CLOSED, false)
            .set(branch(index), Literals.BRANCH__TO_CLOSED, false));
  }

  private Outcome loadFlow() {
    return keep(new Computations(new Snapshot(session.document())).loadFlow(false));
  }

  private Outcome estimate() {
    Snapshot snapshot = new Snapshot(session.document());
    return keep(
        new Computations(snapshot)
            .estimate(session.method().pipeline(snapshot.grid()), true, Progress.NONE));
  }

  private Outcome keep(Outcome outcome) {
    session.runs().keep(outcome.title(), outcome);
    session.show(Optional.of(outcome));
    return outcome;
  }

  private List<String> label(Element element) {
    Picture picture = session.diagram().picture();
    return CaptionPlacer.place(picture, picture.scene().bounds().grown(400), 1, List.of()).stream()
        .filter(caption -> caption.owner() == element)
        .flatMap(caption -> caption.phrases().stream())
        .map(Caption.Phrase::text)
        .toList();
  }

  @Test
  void aBlackoutWithoutLoadIsFoundAndNamed() {
    openBranch(2);
    for (Outcome outcome : List.of(loadFlow(), estimate())) {
      Frame frame = outcome.frames().apply(0);
      assertEquals(Note.Tone.WARNING, frame.tone());
      assertEquals(
          List.of("No source reaches buses D (Spur) and E (Конец)."),
          frame.findings().stream()
              .filter(it -> "dead".equals(it.kind()))
              .map(Note::message)
              .toList());
    }
  }

  @Test
  void labelsGiveTheResultsWithTheSameDecimals() {
    estimate();
    assertEquals(List.of("50.0 MW", "0.5 Mvar", "BC"), label(branch(1)), "a closed switch");
    assertEquals(List.of("50.0 MW", "0.5 Mvar", "L"), label(session.network().getLoads().get(0)));
    Stream.of(Layer.KILOVOLTS, Layer.BOTH_ENDS, Layer.READINGS).forEach(session.diagram()::toggle);
    assertEquals("110.00 kV", label(session.network().getBuses().get(0)).get(1));
    // The loss is R P² / V², with V about 0.978 pu.
    assertEquals("51.0 → 50.0 MW", label(branch(0)).get(0));
    assertEquals(
        List.of("reads 1.0000 pu", "expected 1.0000"), label(session.network().getMeters().get(0)));
  }

  @Test
  void aVoltageBeyondItsLimitIsMarkedFromAfar() {
    loadFlow();
    Picture picture = session.diagram().picture();
    List<Object> fills = new ArrayList<>();
    Surface surface =
        (Surface)
            Proxy.newProxyInstance(
                Surface.class.getClassLoader(),
                new Class<?>[] {Surface.class},
                (self, method, given) -> "polygon".equals(method.getName()) && fills.add(given[1]));
    new Painter(surface, picture, 0.02).paint(picture.scene().bounds(), List.of());
    assertEquals(List.of(Colours.BAD), fills);
  }

  @Test
  void anEstimateOfExactReadingsEqualsTheLoadFlow() {
    loadFlow();
    session.compareWith(session.runs().before(estimate()));
    assertEquals(List.of(), session.diagram().picture().highlights());
    openBranch(1);
    loadFlow();
    Element yard = session.network().getBuses().get(2);
    assertEquals(yard, session.comparison().orElseThrow().tables().get(0).table().rows().get(0));
    assertEquals("−50.00 MW", label(branch(1)).get(0));
  }

  @Test
  void aWrongTapOrReactanceIsPutRightAndUndone() throws IOException {
    Path file =
        Path.of(
            System.getProperty("truebus.home"),
            "tests/org.truebus.acceptance/src/test/resources/faults/bus-split/grid.m");
    for (EAttribute wrong : List.of(Literals.TRANSFORMER__RATIO, Literals.IMPEDANCE_BRANCH__X)) {
      open(file);
      meterFully(loadFlow().loadFlow().orElseThrow().result());
      Branch branch =
          session.network().getBranches().stream()
              .filter(wrong.getEContainingClass()::isInstance)
              .findFirst()
              .orElseThrow();
      double right = (Double) branch.eGet(wrong);
      double entered = right * (branch instanceof Transformer ? 1.05 : 1.4);
      Document document = session.document();
      document.apply(document.edit("Mistake").set(branch, wrong, entered));
      estimate();
      assertEquals(Set.of(branch), session.frame().orElseThrow().overlay().flagged());
      session.frame().orElseThrow().findings().get(0).remedy().orElseThrow().applyTo(document);
      assertEquals(right, (Double) branch.eGet(wrong), 1e-3 * right);
      document.undo();
      assertEquals(entered, branch.eGet(wrong));
    }
  }

  private void meterFully(PowerFlowResult flow) {
    for (int k = 0; k < flow.branches().size(); k++) {
      BranchResult exact = flow.branches().get(k);
      Optional<Branch> on = Optional.of(branch(k));
      meter(MeterType.P, branch(k).getFrom(), on, exact.pFrom(), 0.2);
      meter(MeterType.Q, branch(k).getFrom(), on, exact.qFrom(), 0.2);
      meter(MeterType.P, branch(k).getTo(), on, exact.pTo(), 0.2);
      meter(MeterType.Q, branch(k).getTo(), on, exact.qTo(), 0.2);
    }
    for (int i = 0; i < flow.buses().size(); i++) {
      meter(
          MeterType.V,
          session.network().getBuses().get(i),
          Optional.empty(),
          flow.buses().get(i).vm(),
          0.002);
    }
  }

  private void meter(MeterType type, Bus bus, Optional<Branch> branch, double value, double sigma) {
    Meter meter = NewElements.meter(session.network(), type, bus, branch);
    meter.setValue(value);
    meter.setSigma(sigma);
    session.diagram().add("Add Meter", List.of(meter));
  }

  @Test
  void oldRunsMakeRoomUnlessTheyAreNamed() {
    session.runs().of(loadFlow()).orElseThrow().rename("Winter");
    IntStream.range(0, 25).forEach(run -> loadFlow());
    List<String> names = session.runs().all().stream().map(KeptRuns.Run::name).toList();
    assertEquals(List.of("Winter", "7. Load flow"), names.subList(0, 2));
    assertEquals(21, names.size());
  }

  @Test
  void eachCaseKeepsItsSwitchingSettingsAndSeriesInAFolderThatMoves() throws IOException {
    Path before = Files.createDirectory(folder.resolve("before"));
    openBranch(2);
    loadFlow();
    session.cases().add("Outage");
    assertFalse(session.isStale(), "a new case changes nothing yet");
    openBranch(1);
    session.method().chooseEstimator("lav");
    session.method().settingsOf(session.method().estimator()).put("tolerance", "1e-5");
    Settings reading = Settings.of("interval", "60");
    session.useSeries(Optional.of(new Series(before.resolve("day.csv"), true, reading)));
    Map<String, String> outage = session.method().texts();

    session.cases().activate(session.cases().all().get(0));
    assertCase("wls", true);
    session.document().undo();
    assertCase("lav", false);
    session.document().redo();
    Path file = before.resolve("cases.truebus");
    new TrueBus().write(session.cases().toSaveAs(file), file, "truebus");

    Path after = Files.move(before, folder.resolve("after"));
    open(after.resolve("cases.truebus"));
    assertCase("wls", true);
    assertFalse(session.isDirty());
    session.method().chooseScheme("none");
    assertTrue(session.isDirty(), "a setting is worth saving");
    session.cases().activate(session.cases().all().get(1));
    assertCase("lav", false);
    assertEquals(outage, session.method().texts());
    assertEquals(
        Optional.of(new Series(after.resolve("day.csv"), true, reading)), session.series());

    session.cases().delete();
    assertCase("wls", true);
    session.document().undo();
    assertCase("lav", false);
    assertEquals(
        List.of(), session.document().violations().stream().filter(Violation::isError).toList());
  }

  private void assertCase(String estimator, boolean supplied) {
    assertEquals(estimator, session.method().estimator().id());
    assertEquals(supplied, branch(1).isToClosed());
    assertEquals(supplied, session.series().isEmpty());
    assertFalse(branch(2).isToClosed());
  }

  @Test
  void thePdfHasATrueIndexAndDrawsEveryLetter() throws IOException {
    loadFlow();
    String pdf =
        new String(PdfSurface.render(session.diagram().picture()), StandardCharsets.ISO_8859_1);
    List<String> index = pdf.substring(pdf.lastIndexOf("\nxref\n") + 1).lines().toList();
    int objects = Integer.parseInt(index.get(1).substring(2));
    for (int k = 1; k < objects; k++) {
      int offset = Integer.parseInt(index.get(2 + k).substring(0, 10));
      assertTrue(pdf.startsWith(k + " 0 obj", offset));
    }
    byte[] packed =
        pdf.substring(pdf.indexOf("stream\n") + 7).getBytes(StandardCharsets.ISO_8859_1);
    try (InflaterInputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      String page = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      assertTrue(objects > 30);
      IntStream.range(0, objects - 5).forEach(k -> assertTrue(page.contains("/G" + k + " Do")));
    }
  }
}
