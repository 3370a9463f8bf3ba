package org.truebus.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.report.document.Document;
import org.truebus.report.document.Html;
import org.truebus.report.table.Column;
import org.truebus.report.table.Csv;
import org.truebus.report.table.Element;
import org.truebus.report.table.Table;
import org.truebus.study.Cluster;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;
import org.truebus.testkit.internal.Expect;
import org.truebus.testkit.internal.SampleCase;

/** The rules that every study keeps, tried on a small network with a short series of scans. */
public final class StudyContract {
  private final Study study;
  private final UnaryOperator<Request> setUp;

  @FunctionalInterface
  private interface Rule {
    void run() throws IOException;
  }

  private StudyContract(Study study, UnaryOperator<Request> setUp) {
    this.study = study;
    this.setUp = setUp;
  }

  /** The checks of a study that runs with its options at their defaults, and without files. */
  public static List<Check> checks(Study study) {
    return checks(study, request -> request);
  }

  /**
   * The checks of any study.
   *
   * @param setUp gives the sample request the options and files that the study needs
   */
  public static List<Check> checks(Study study, UnaryOperator<Request> setUp) {
    StudyContract it = new StudyContract(study, setUp);
    return List.of(
        check("its options have free names, valid defaults and descriptions", it::declares),
        check("its result has a verdict, and can be written in every form", it::isWritten),
        check("its rows refer to elements of the network", it::namesElements),
        check("it reports progress from 0 to 1, and closes the scans that it opens", it::isTidy),
        check("it stops when it is cancelled", it::stops),
        check("the same request gets the same answer, on a cluster too", it::repeatsItself));
  }

  private static Check check(String name, Rule rule) {
    return new Check(
        name,
        () -> {
          try {
            rule.run();
          } catch (IOException | RuntimeException e) {
            throw new AssertionError(e.getMessage(), e);
          }
        });
  }

  private InstalledStudy installed() {
    return new InstalledStudy(study.getClass().getSimpleName(), "", "", study);
  }

  private Request request(SampleCase sample) {
    return setUp.apply(sample.request(study.meters()));
  }

  private StudyResult run(Request request) throws IOException {
    return installed().run(request, Progress.NONE);
  }

  private void declares() {
    for (Option<?> option : installed().options()) {
      Settings.DEFAULTS.get(option);
      Expect.that(!option.description().isBlank(), option.key() + " has no description");
    }
    for (Study.FileOption file : study.files()) {
      Expect.that(!file.description().isBlank(), file.key() + " has no description");
    }
  }

  private void isWritten() throws IOException {
    StudyResult result = run(request(new SampleCase()));
    Expect.that(!String.join("", result.document().verdict()).isBlank(), "it has no verdict");
    result.writeText(OutputStream.nullOutputStream());
    Html.write(result.document(), OutputStream.nullOutputStream());
    Set<String> names = new HashSet<>();
    for (Table<?> table : result.data()) {
      Expect.that(
          table.name().matches("\\w[\\w.-]*"), "'" + table.name() + "' cannot name a CSV file");
      Expect.that(names.add(table.name()), "two tables are called " + table.name());
      Expect.that(
          table.columns().stream().map(Column::key).distinct().count() == table.columns().size(),
          "two columns of " + table.name() + " have one key");
      Csv.write(Writer.nullWriter(), table);
    }
    try (JsonParser json = new JsonFactory().createParser(json(result))) {
      json.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION).nextToken();
      json.skipChildren();
    }
  }

  private static String json(StudyResult result) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    result.writeJson(out);
    return out.toString(UTF_8);
  }

  private void namesElements() throws IOException {
    Request request = request(new SampleCase());
    for (Document.Section section : run(request).document().sections()) {
      for (Element element : elements(section.table())) {
        Expect.that(
            exists(element, request.grid()),
            "'" + section.title() + "' refers to " + element + ", which the network lacks");
      }
    }
  }

  private static <R> List<Element> elements(Table<R> table) {
    return table.rows().stream().map(table.elements()).flatMap(List::stream).toList();
  }

  private static boolean exists(Element element, Grid grid) {
    return switch (element.subject()) {
      case BUS -> grid.buses().stream().anyMatch(bus -> bus.id().equals(element.id()));
      case BRANCH -> grid.branches().stream().anyMatch(branch -> branch.id().equals(element.id()));
      case GENERATOR, LOAD, SHUNT ->
          grid.equipment().stream()
              .anyMatch(unit -> unit.key().toString().equals(element.toString()));
      default -> true; // A study may place meters of its own.
    };
  }

  private void isTidy() throws IOException {
    SampleCase sample = new SampleCase();
    Collection<Double> shares = new ConcurrentLinkedQueue<>();
    installed()
        .run(request(sample), Progress.of(Cancellation.NEVER, (share, label) -> shares.add(share)));
    for (double share : shares) {
      Expect.that(!(share < 0 || share > 1), "it reports a progress of " + share);
    }
    Expect.that(sample.openPasses() <= 0, "it leaves a pass over the scans open");
  }

  private void stops() throws IOException {
    try {
      study.run(request(new SampleCase()), Progress.of(() -> true, (share, label) -> {}));
    } catch (CancellationException expected) {
      return;
    }
    throw new AssertionError("it ran to its end; call progress.check() as it works");
  }

  private void repeatsItself() throws IOException {
    Request request = request(new SampleCase());
    StudyResult first = run(request);
    if (study.isDistributed()) {
      Expect.that(
          json(first).equals(json(run(request.on(StudyContract::backwards)))),
          "its JSON differs when the job is made from its recipe and run in another order");
    } else {
      // A table may hold times taken.
      Expect.that(
          first.document().verdict().equals(run(request).document().verdict()),
          "its verdict differs in a second run");
    }
  }

  private static List<byte[]> backwards(byte[] recipe, int blocks, Progress progress)
      throws IOException {
    IntFunction<byte[]> job = Cluster.unpack(recipe);
    byte[][] results = new byte[blocks][];
    for (int block = blocks - 1; block >= 0; block--) {
      progress.check();
      results[block] = job.apply(block);
    }
    return List.of(results);
  }
}
