package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.diagram.internal.paint.Caption;
import org.truebus.diagram.internal.paint.CaptionPlacer;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.station.Station;
import org.truebus.model.Branch;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Parts;
import org.truebus.workbench.internal.file.Opening;

/**
 * Opens every station of two public networks, times it, and checks its drawing. Run only on
 * request.
 */
@ExtendWith(Desktop.class)
class StationBenchmark {
  private static final Path PUBLIC =
      Path.of(System.getProperty("truebus.home")).resolveSibling("shared/public");

  @Test
  void texas() {
    openAll(PUBLIC.resolve("matpower/case_ACTIVSg2000.m"));
  }

  @Test
  void nodeBreaker() {
    openAll(PUBLIC.resolve("entsoe-conformity/2.4.15/SmallGrid-NodeBreaker.zip"));
  }

  private static void openAll(Path file) {
    assumeTrue(Files.exists(file), file + " is absent");
    Ui.run(() -> Opening.open(file));
    OpenNetwork sheet = OpenNetwork.inFront();
    sheet.run("F7");
    DiagramCanvas canvas = sheet.canvas();
    List<Double> times = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (Station station : Ui.get(() -> canvas.diagram().stations().all())) {
      long start = System.nanoTime();
      LargeNetworkBenchmark.repaint(canvas, shown -> shown.navigator().openStation(station.main()));
      times.add((System.nanoTime() - start) / 1e6);
      Ui.get(() -> faults(canvas)).forEach(fault -> faults.add(station.name() + ": " + fault));
    }
    Collections.sort(times);
    System.out.printf(
        Locale.ROOT,
        "%s: %d stations open in %.0f ms (median), %.0f ms at worst%n",
        file.getFileName(),
        times.size(),
        times.get(times.size() / 2),
        times.get(times.size() - 1));
    assertEquals(List.of(), faults);
  }

  private static List<String> faults(DiagramCanvas canvas) {
    Picture picture = canvas.diagram().picture();
    List<String> faults = new ArrayList<>();
    for (Branch branch : canvas.diagram().station().orElseThrow().branches()) {
      List<Vec> points =
          ((Figure.Wire) picture.scene().figure(branch).orElseThrow()).route().points();
      for (Figure bar : picture.scene().figures()) {
        if (bar instanceof Figure.Bar
            && !Parts.supports(branch).contains(bar.element())
            && IntStream.range(1, points.size())
                .anyMatch(i -> !bar.bounds().clip(points.get(i - 1), points.get(i)).isEmpty())) {
          faults.add(branch.getId() + " crosses " + bar.element().getId());
        }
      }
    }
    for (double zoom : new double[] {canvas.view().zoom(), 1}) {
      List<Caption> labels =
          CaptionPlacer.place(picture, picture.scene().bounds().grown(200), zoom, List.of());
      Set<Element> named = labels.stream().map(Caption::owner).collect(Collectors.toSet());
      for (Figure bar : picture.scene().figures()) {
        if (zoom == 1
            && bar instanceof Figure.Bar
            && !picture.scene().isMinor(bar.element())
            && !named.contains(bar.element())) {
          faults.add(bar.element().getId() + " has no label");
        }
      }
      for (Caption label : labels) {
        if (labels.stream()
            .anyMatch(other -> other != label && other.box().overlaps(label.box()))) {
          faults.add("the label of " + label.owner().getId() + " is covered");
        }
      }
    }
    return faults;
  }
}
