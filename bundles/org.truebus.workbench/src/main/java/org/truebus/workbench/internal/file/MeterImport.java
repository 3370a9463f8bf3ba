package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jface.dialogs.MessageDialog;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.TrueBus;
import org.truebus.io.InputException;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterReader;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.report.table.Numbers;
import org.truebus.workbench.internal.job.Waiting;
import org.truebus.workbench.internal.run.MeterFile;
import org.truebus.workbench.internal.run.Series;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.session.Runs;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Views;
import org.truebus.workbench.internal.widget.Messages;

/** Brings meters and series of readings into an open network. */
public final class MeterImport {
  private MeterImport() {}

  private record Content(MeterTable meters, boolean series) {}

  public static void chooseMeters(Session session) {
    FileChooser.toRead("Import Meters", Formats.of(MeterReader.class))
        .ifPresent(file -> meters(session, file));
  }

  /** The meters of the file's first scan join the network; a longer file becomes its series. */
  public static void meters(Session session, Path file) {
    meters(session, file, Optional.empty());
  }

  /** The same, with any historian's export of those meters as the series. */
  public static void meters(Session session, Path file, Optional<Path> history) {
    List<String> warnings = new ArrayList<>();
    TrueBus engine = Formats.engine(warnings::add);
    Optional<Content> content =
        Runs.snapshot(session, "Import")
            .flatMap(
                snapshot ->
                    Waiting.on(
                        "Importing " + file.getFileName(),
                        progress ->
                            new Content(
                                engine.readMeters(engine.input(file), snapshot.grid()),
                                isSeries(file, snapshot))));
    if (content.isPresent() && merge(session, content.get().meters())) {
      session.imported(new MeterFile(file, content.get().meters().rows()));
      session.useSeries(
          Optional.of(new Series(file, false, Formats.options()))
              .filter(series -> content.get().series()));
      history.ifPresent(export -> history(session, export));
      session.addFileWarnings(warnings);
      Views.bringToTop(warnings.isEmpty() ? Views.METERS : Views.PROBLEMS);
    }
  }

  private static boolean isSeries(Path file, Snapshot snapshot) throws IOException {
    try (ScanSource scans = Formats.engine(warning -> {}).openScans(file, snapshot.grid())) {
      return scans.next().isPresent() && scans.next().isPresent();
    } catch (InputException e) {
      return false; // It only places meters, and has no readings.
    }
  }

  private static boolean merge(Session session, MeterTable table) {
    Network network = session.network();
    List<Element> replaced = new ArrayList<>(network.getMeters());
    replaced.addAll(network.getIndications());
    List<Element> fresh = MeterMapping.toElements(network, table);
    int answer =
        replaced.isEmpty()
            ? 0
            : Messages.ask(
                MessageDialog.QUESTION,
                "Import Meters",
                "The network has "
                    + size(network.getMeters(), network.getIndications())
                    + ", and the file has "
                    + size(table.rows(), table.points())
                    + ". A merge replaces only those with the same id.",
                "&Replace All",
                "&Merge",
                "Cancel");
    if (answer == 1) {
      Set<String> ids = fresh.stream().map(Element::getId).collect(Collectors.toSet());
      replaced.removeIf(meter -> !ids.contains(meter.getId()));
    } else if (answer != 0) {
      return false;
    }

    session.document().apply(session.document().edit("Import Meters").delete(replaced).add(fresh));
    return true;
  }

  private static String size(List<?> meters, List<?> points) {
    return Numbers.count(meters.size(), "meter")
        + (points.isEmpty() ? "" : " and " + Numbers.count(points.size(), "point"));
  }

  public static void chooseHistory(Session session) {
    String title = "Import Historian's Readings";
    if (session.network().getMeters().isEmpty()) {
      Messages.ask(
          MessageDialog.INFORMATION,
          title,
          "A historian's export names each meter by its id, so the network needs its meters first.",
          "OK");
    } else {
      FileChooser.toRead(title, Formats.of(MeterReader.class))
          .ifPresent(file -> history(session, file));
    }
  }

  /** Makes an export the source of readings for the meters that the network has. */
  public static void history(Session session, Path file) {
    Series series = new Series(file, true, Formats.options());
    // Reading one scan shows now, and not at the next estimate, whether the file fits.
    Runs.snapshot(session, "Import")
        .flatMap(
            snapshot ->
                Waiting.on(
                    "Importing " + file.getFileName(),
                    progress -> {
                      try (ScanSource scans =
                          series.measurements(snapshot, warning -> {}).scans()) {
                        return scans
                            .next()
                            .orElseThrow(() -> new RefusalException(file + " holds no readings."));
                      }
                    }))
        .ifPresent(first -> session.useSeries(Optional.of(series)));
  }
}
