package org.truebus.workbench.internal.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.core.plugin.Settings;
import org.truebus.diagram.internal.layout.AutoLayout;
import org.truebus.engine.TrueBus;
import org.truebus.io.GridMapping;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterTable;
import org.truebus.io.NetworkReader;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;
import org.truebus.model.validation.Violation;
import org.truebus.workbench.internal.job.Waiting;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.run.MeterFile;
import org.truebus.workbench.internal.run.Series;
import org.truebus.workbench.internal.session.Origin;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.session.Views;

/** Makes, opens and imports networks. No file is written here. */
public final class Opening {
  private static final double BASE_MVA = 100;

  private static int untitled;

  private Opening() {}

  public static void create() {
    untitled++;
    Editors.open(
        new Session(
            Elements.network("", BASE_MVA),
            Origin.unsaved(untitled == 1 ? "Untitled" : "Untitled " + untitled)));
  }

  public static void choose() {
    FileChooser.toRead("Open", Formats.of(NetworkReader.class)).ifPresent(Opening::open);
  }

  /** For formats that spread a network over the files of a folder, as CGMES does. */
  public static void chooseFolder() {
    FileChooser.folder("Open Folder").ifPresent(Opening::open);
  }

  /** Opens a network in any format. A meter file goes into the network in front. */
  public static void open(Path given) {
    Path file = given.toAbsolutePath().normalize();
    Optional<Session> already =
        Editors.sessions().stream()
            .filter(session -> session.origin().file().equals(Optional.of(file)))
            .findFirst();
    if (already.isPresent()) {
      Editors.open(already.get());
    } else if (Sessions.active().isPresent() && Formats.holdsMeters(file)) {
      MeterImport.meters(Sessions.active().get(), file);
    } else if (open(file, Optional.empty(), Origin.of(file))) {
      RecentFiles.add(file);
      FileChooser.remember(file);
    }
  }

  public static void open(Example example) {
    if (open(example.network(), example.meters(), Origin.unsaved(example.name()))) {
      Optional<Series> day =
          example.readings().map(file -> new Series(file, true, Settings.DEFAULTS));
      Sessions.active().ifPresent(session -> session.useSeries(day));
    }
  }

  /** Reads a network and lays it out, and says whether it is now open. */
  static boolean open(Path file, Optional<Path> meters, Origin origin) {
    List<String> warnings = new ArrayList<>();
    List<MeterFile> imported = new ArrayList<>();
    TrueBus engine = Formats.engine(warnings::add);
    Optional<Network> read =
        Waiting.on(
            "Opening " + origin.title(),
            progress -> {
              Network network = engine.parseNetwork(file);
              if (meters.isPresent()) {
                MeterTable table =
                    engine.readMeters(engine.input(meters.get()), GridMapping.toGrid(network));
                MeterMapping.setMeters(network, table);
                imported.add(new MeterFile(meters.get(), table.rows()));
              }
              AutoLayout.complete(network, progress);
              progress.check();
              return network;
            });
    read.ifPresent(
        network -> {
          Session session = new Session(network, origin);
          imported.forEach(session::imported);
          session.addFileWarnings(warnings);
          Editors.open(session);
          if (!warnings.isEmpty()
              || session.document().violations().stream().anyMatch(Violation::isError)) {
            Views.bringToTop(Views.PROBLEMS);
          }
        });
    return read.isPresent();
  }
}
