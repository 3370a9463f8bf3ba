package org.truebus.workbench.internal.study;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.io.ReadOptions;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Measurements;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.Study.FileOption;
import org.truebus.workbench.internal.file.Formats;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.run.Series;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.session.Session;

/** What the user has chosen for the studies of one network, and the request that it comes to. */
final class Inputs {
  private final Session session;
  private final Map<String, Map<String, String>> options = new HashMap<>();
  private final Map<String, Map<String, String>> files = new HashMap<>();
  private Optional<Source> source = Optional.empty();

  /** Where a study's measurements come from. */
  enum Source {
    NETWORK,
    /** The series as far as the scan on show, for a study of its last scan. */
    UP_TO_SHOWN,
    FILES,
    NONE
  }

  Inputs(Session session) {
    this.session = session;
  }

  /** The texts given to a study's options, for a form to change. */
  Map<String, String> optionsOf(InstalledStudy study) {
    return options.computeIfAbsent(study.id(), id -> new HashMap<>());
  }

  /** The names given to a study's files, for a form to change. */
  Map<String, String> filesOf(InstalledStudy study) {
    return files.computeIfAbsent(study.id(), id -> proposedFolders(study));
  }

  private Map<String, String> proposedFolders(InstalledStudy study) {
    Path beside =
        session
            .origin()
            .file()
            .map(Path::getParent)
            .orElse(Path.of(System.getProperty("user.home")));
    Map<String, String> proposed = new HashMap<>();
    for (FileOption file : study.files()) {
      if (file.required() && file.kind() == FileOption.Kind.FOLDER) {
        String name =
            session.origin().stem() + "-" + (file.key().equals("out") ? "series" : file.key());
        proposed.put(file.key(), beside.resolve(name).toString());
      }
    }
    return proposed;
  }

  List<Source> sourcesOf(InstalledStudy study) {
    return Stream.of(Source.values())
        .filter(each -> each != Source.UP_TO_SHOWN || timeOnShow().isPresent())
        .filter(each -> each != Source.NONE || study.meters() == Study.Meters.OPTIONAL_SERIES)
        .toList();
  }

  Optional<String> timeOnShow() {
    return session
        .outcome()
        .filter(Outcome::isSeries)
        .map(run -> run.scans().get(session.scan()).scan().time());
  }

  /**
   * The user's choice if it suits the study, and otherwise the network's readings if it has any.
   */
  Source source(InstalledStudy study) {
    if (!study.takesSeries()) {
      return Source.NONE;
    }
    boolean read =
        session.series().isPresent()
            || session.network().getMeters().stream()
                .anyMatch(meter -> !Double.isNaN(meter.getValue()));
    List<Source> offered = sourcesOf(study);
    return source
        .filter(offered::contains)
        .orElse(read ? Source.NETWORK : offered.get(offered.size() - 1));
  }

  void choose(Source chosen) {
    source = Optional.of(chosen);
  }

  /** Makes a series that one study has written the input of the others. */
  void handOn(WrittenSeries series, List<InstalledStudy> studies) {
    source = Optional.of(Source.FILES);
    for (InstalledStudy study : studies) {
      Map<String, String> names = filesOf(study);
      names.remove(Request.READINGS);
      study.files().stream()
          .filter(file -> file.kind() == FileOption.Kind.INPUT)
          .forEach(
              file ->
                  series
                      .file(file.key())
                      .ifPresent(path -> names.put(file.key(), path.toString())));
    }
  }

  /** Whether a key is only for measurements that come from files. */
  static boolean isOfFiles(InstalledStudy study, String key) {
    // An outside study may have a "from" or a "to" of its own.
    boolean ofRange =
        Stream.of(ReadOptions.FROM, ReadOptions.TO)
            .anyMatch(option -> option.key().equals(key) && study.options().contains(option));
    List<String> ofFiles =
        List.of(
            Request.METERS,
            Request.READINGS,
            ReadOptions.INTERVAL.key(),
            ReadOptions.MAX_AGE.key());
    return study.takesSeries() && (ofRange || ofFiles.contains(key));
  }

  /**
   * A request that no later edit can change.
   *
   * @throws RefusalException if a choice is not allowed
   */
  Request request(InstalledStudy study, Snapshot snapshot, Consumer<String> warnings) {
    Source from = source(study);
    Map<String, String> given = inUse(study, optionsOf(study));
    if (study.takesEstimateOptions()) {
      given.putAll(session.method().settings().given());
    }
    Map<String, Path> named = new HashMap<>();
    inUse(study, filesOf(study)).forEach((key, name) -> named.put(key, path(name)));
    // The files that are open are named too, so that no result replaces them.
    session.origin().file().ifPresent(file -> named.put(Request.NETWORK, file));
    Request request =
        Request.of(
                Formats.engine(warnings),
                snapshot.grid(),
                snapshot.table().rows(),
                study.withCurves(new Settings(given)))
            .withNetwork(EcoreUtil.copy(session.network()));
    if (from == Source.NETWORK || from == Source.UP_TO_SHOWN) {
      Optional<String> last = timeOnShow().filter(time -> from == Source.UP_TO_SHOWN);
      Optional<Series> series = session.series();
      if (series.isEmpty() && snapshot.table().rows().isEmpty()) {
        throw new RefusalException(
            "The network has no meters. Import some, or take the measurements from files.");
      }
      series.ifPresent(
          open -> named.put(open.history() ? Request.READINGS : Request.METERS, open.file()));
      request =
          request.withMeasurements(
              series
                  .map(open -> open.measurements(snapshot, last, warnings))
                  .orElseGet(() -> Measurements.of(snapshot.table())));
    } else if (from == Source.FILES
        && !named.containsKey(Request.METERS)
        && !named.containsKey(Request.READINGS)) {
      throw new RefusalException(
          "Name a meter file, or a historian's export for the network's meters.");
    }
    if (from != Source.NONE) {
      session
          .meterFile()
          .filter(meters -> meters.describes(snapshot))
          .ifPresent(meters -> named.putIfAbsent(Request.METERS, meters.file()));
    }
    return request.withFiles(named);
  }

  private Map<String, String> inUse(InstalledStudy study, Map<String, String> texts) {
    boolean fromFiles = source(study) == Source.FILES;
    Map<String, String> kept = new HashMap<>(texts);
    kept.keySet().removeIf(key -> !fromFiles && isOfFiles(study, key));
    return kept;
  }

  private static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new RefusalException("That is not the name of a file: " + name, e);
    }
  }
}
