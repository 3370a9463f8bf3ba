package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.ImageLoader;
import org.truebus.core.plugin.Phrases;
import org.truebus.diagram.internal.paint.PdfSurface;
import org.truebus.diagram.internal.paint.SvgSurface;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.ResultSink;
import org.truebus.io.AtomicFile;
import org.truebus.io.NetworkWriter;
import org.truebus.model.Network;
import org.truebus.report.CsvReport;
import org.truebus.report.HtmlReport;
import org.truebus.report.Part;
import org.truebus.report.table.CsvFolder;
import org.truebus.workbench.internal.job.Waiting;
import org.truebus.workbench.internal.run.Frame;
import org.truebus.workbench.internal.run.MeterFile;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.run.Series;
import org.truebus.workbench.internal.session.Runs;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Views;
import org.truebus.workbench.internal.widget.Messages;

/** Writes networks, diagrams and results for other programs. Every file is written atomically. */
public final class Exports {
  private Exports() {}

  public static void network(Session session) {
    List<Formats.Kind> kinds =
        Formats.of(NetworkWriter.class).stream()
            .filter(kind -> !kind.id().equals(Saving.NATIVE.id()))
            .filter(kind -> !Formats.needsSource(kind))
            .toList();
    Runs.snapshot(session, "Export")
        .flatMap(valid -> FileChooser.toWrite("Export Network", session.origin().stem(), kinds))
        .ifPresent(
            target -> {
              Network copy = EcoreUtil.copy(session.network());
              writeCase(
                  target,
                  "The file is written, but its format cannot hold everything.",
                  engine -> engine.write(copy, target.file(), target.kind().id()));
            });
  }

  /** The scan on show, or the load flow, as a load-flow case. The results must not be stale. */
  public static void solvedCase(Session session) {
    Outcome outcome = session.outcome().orElseThrow();
    int scan = session.scan();
    FileChooser.toWrite(
            "Export Solved Case",
            session.origin().stem() + "-solved",
            Formats.of(NetworkWriter.class))
        .ifPresent(
            target -> {
              Network copy = EcoreUtil.copy(session.network());
              List<Path> inputs = inputs(session);
              writeCase(
                  target,
                  "The solved case is written, with these notes.",
                  engine ->
                      engine.writeSolved(
                          copy,
                          outcome.solvedCase(scan),
                          target.file(),
                          target.kind().id(),
                          inputs));
            });
  }

  private interface CaseWriting {
    void run(TrueBus engine) throws IOException;
  }

  /** Writes a network, and then shows what its writer had to say. */
  private static void writeCase(FileChooser.Target target, String preface, CaseWriting writing) {
    List<String> notes = new ArrayList<>();
    if (write(target.file(), () -> writing.run(Formats.engine(notes::add))) && !notes.isEmpty()) {
      Messages.ask(
          MessageDialog.INFORMATION,
          "Network Exported",
          preface + "\n\n" + String.join("\n", notes).replace(target.file() + ": ", ""),
          "OK");
    }
  }

  private static List<Path> inputs(Session session) {
    return Stream.of(
            session.origin().file(),
            session.meterFile().map(MeterFile::file),
            session.series().map(Series::file))
        .flatMap(Optional::stream)
        .toList();
  }

  public static void svg(Session session) {
    FileChooser.toWrite("Export Diagram", session.origin().stem(), "svg")
        .ifPresent(file -> text(file, SvgSurface.render(session.diagram().picture())));
  }

  public static void pdf(Session session) {
    FileChooser.toWrite("Export Diagram", session.origin().stem(), "pdf")
        .ifPresent(
            file -> {
              byte[] pdf = PdfSurface.render(session.diagram().picture());
              write(file, () -> AtomicFile.write(file, out -> out.write(pdf)));
            });
  }

  public static void png(String stem, ImageData image) {
    FileChooser.toWrite("Export Image", stem, "png")
        .ifPresent(
            file ->
                write(
                    file,
                    () -> {
                      ImageLoader encoder = new ImageLoader();
                      encoder.data = new ImageData[] {image};
                      AtomicFile.write(file, out -> encoder.save(out, SWT.IMAGE_PNG));
                    }));
  }

  public static void report(Session session) {
    List<ScanResult> scans = session.outcome().orElseThrow().scans();
    FileChooser.toWrite("Export Report", session.origin().stem(), "html")
        .ifPresent(
            file ->
                write(file, () -> feed(new HtmlReport(file, EnumSet.allOf(Part.class)), scans)));
  }

  /** The tables of every scan, as the command line's --out writes them. */
  public static void tables(Session session) {
    List<ScanResult> scans = session.outcome().orElseThrow().scans();
    Frame frame = session.frame().orElseThrow();
    List<Path> inputs = inputs(session);
    FileChooser.folder("Export Results into a Folder")
        .filter(Exports::mayFill)
        .ifPresent(
            folder ->
                write(
                    folder,
                    () -> {
                      if (scans.isEmpty()) {
                        try (CsvFolder files = new CsvFolder(folder, inputs)) {
                          for (Frame.Linked<?> linked : frame.tables()) {
                            files.add(linked.table());
                          }
                          files.commit();
                        }
                      } else {
                        feed(new CsvReport(folder, inputs, EnumSet.allOf(Part.class)), scans);
                      }
                    }));
  }

  /** Asks before tables go into a folder in which they could replace others. */
  public static boolean mayFill(Path folder) {
    String[] tables = folder.toFile().list((parent, name) -> name.endsWith(".csv"));
    if (tables == null || tables.length == 0) {
      return true;
    }
    String message =
        folder
            + " already holds "
            + Phrases.listed(Stream.of(tables).sorted().toList(), 5)
            + ". A file with the name of a new table will be replaced.";
    return Messages.ask(MessageDialog.WARNING, "Write Tables", message, "C&ontinue", "Cancel") == 0;
  }

  private static void feed(ResultSink sink, List<ScanResult> scans) throws IOException {
    try {
      for (ScanResult scan : scans) {
        sink.accept(scan);
      }
      sink.finish();
    } finally {
      sink.close();
    }
  }

  private static void text(Path file, String content) {
    write(
        file,
        () -> AtomicFile.write(file, out -> out.write(content.getBytes(StandardCharsets.UTF_8))));
  }

  /** Something that writes files. */
  @FunctionalInterface
  public interface Writing {
    void run() throws IOException;
  }

  /** Writes while the user waits, and says whether that succeeded. */
  public static boolean write(Path file, Writing writing) {
    Optional<Path> written =
        Waiting.on(
            "Writing " + file.getFileName(),
            progress -> {
              writing.run();
              return file;
            });
    written.ifPresent(
        done -> Messages.status(Views.page().getActivePart().getSite(), "Wrote " + file, false));
    return written.isPresent();
  }
}
