package org.truebus.workbench.internal.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.RefusalException;
import org.truebus.report.document.Document;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Request;
import org.truebus.study.Studies;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;
import org.truebus.workbench.internal.file.Exports;
import org.truebus.workbench.internal.file.FileChooser;
import org.truebus.workbench.internal.file.Formats;
import org.truebus.workbench.internal.file.MeterImport;
import org.truebus.workbench.internal.job.Activity;
import org.truebus.workbench.internal.job.JobProgress;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.page.Page;
import org.truebus.workbench.internal.plot.PlotSwitch;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.session.Runs;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.table.Cells;
import org.truebus.workbench.internal.table.TableSwitch;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** Sets up the studies of one network, runs them in the background, and shows what they find. */
public final class StudyPage extends Page {
  private static final Map<String, Subject> SUBJECTS =
      Map.of("Bus", Subject.BUS, "Branch", Subject.BRANCH, "Meter", Subject.METER);

  private final Activity activity = new Activity(this::update);
  private final Map<String, Finished> finished = new HashMap<>();
  private Combo choice;
  private StudyForm form;
  private Button run;
  private JobProgress progress;
  private Label verdict;
  private Composite buttons;
  private Button useSeries;
  private SashForm output;
  private Label note;
  private PlotSwitch plots;
  private TableSwitch tables;

  /** A result, the network for which it holds, and the files that the study was given. */
  private record Finished(
      StudyResult result, Snapshot snapshot, Map<String, Path> files, Optional<Simulated> series) {}

  /** The files of a simulation. A switching day has its readings apart from its meters. */
  private record Simulated(Path meters, Optional<Path> readings) {
    static Optional<Simulated> in(Path folder, boolean isDay) {
      Path readings = folder.resolve("readings.csv");
      return Optional.of(folder.resolve("meters.csv"))
          .filter(Files::exists)
          .map(meters -> new Simulated(meters, Optional.of(readings).filter(any -> isDay)));
    }
  }

  @Override
  public void createPartControl(Composite parent) {
    setPartName("Studies of " + session().origin().stem());
    SashForm halves = new SashForm(parent, SWT.HORIZONTAL);
    createSetUp(Widgets.flush(halves, 1));
    createResults(Widgets.flush(halves, 1));
    halves.setWeights(26, 74);
    Sessions.follow(halves, change -> update());
    halves.addListener(SWT.Dispose, event -> activity.cancel());
    showResult();
  }

  private void createSetUp(Composite parent) {
    Composite top = Widgets.stretch(Widgets.grid(parent, 2, 8));
    List<InstalledStudy> studies = Studies.all();
    choice = Widgets.combo(top, studies.stream().map(InstalledStudy::title).toList());
    choice.select(0);
    run = Widgets.button(top, "Run", this::runOrStop);
    GridDataFactory.swtDefaults().hint(90, SWT.DEFAULT).applyTo(run);
    form =
        new StudyForm(
            parent,
            session()
                .origin()
                .file()
                .map(Path::getParent)
                .orElse(Path.of(System.getProperty("user.home")))
                .resolve(session().origin().stem() + "-series"));
    choice.addListener(
        SWT.Selection,
        event -> {
          form.choose(studies.get(choice.getSelectionIndex()));
          showResult();
        });
  }

  private void createResults(Composite parent) {
    Composite top = Widgets.stretch(Widgets.grid(parent, 1, 8));
    verdict = Widgets.paragraph(top, "");
    verdict.setForeground(null);
    progress = new JobProgress(top, activity);
    buttons = Widgets.grid(top, 3, 0);
    Widgets.button(buttons, "Export HTML Report…", this::exportReport);
    Widgets.button(buttons, "Export Tables as CSV…", this::exportTables);
    useSeries = Widgets.button(buttons, "Use This Series in the Network", this::useSeries);
    output = Widgets.fill(new SashForm(parent, SWT.VERTICAL));
    plots = new PlotSwitch(Widgets.flush(output, 1));
    Composite lower = Widgets.flush(output, 1);
    tables = new TableSwitch(lower);
    note = Widgets.paragraph(Widgets.stretch(Widgets.grid(lower, 1, 4)), "");
    tables.onChoice(this::explain);
    output.setWeights(55, 45);
  }

  private void explain(String table) {
    note.setText(
        Widgets.literal(
            shown().stream()
                .flatMap(done -> done.result().document().sections().stream())
                .filter(section -> section.title().equals(table))
                .map(Document.Section::note)
                .findFirst()
                .orElse("")));
    note.requestLayout();
  }

  private Optional<Finished> shown() {
    return Optional.ofNullable(finished.get(form.study().id()));
  }

  private void runOrStop() {
    if (activity.title().isPresent()) {
      activity.cancel();
      return;
    }
    try {
      Runs.snapshot(session(), form.study().title()).ifPresent(this::start);
    } catch (RefusalException e) {
      Messages.failure(form.study().title() + " cannot start", e);
    }
  }

  private void start(Snapshot snapshot) {
    InstalledStudy study = form.study();
    Map<String, Path> files = new HashMap<>(form.files());
    Optional<Path> folder =
        study.files().stream()
            .filter(file -> file.kind() == Study.FileOption.Kind.FOLDER)
            .map(file -> files.get(file.key()))
            .filter(Objects::nonNull)
            .findFirst();
    if (folder.isPresent() && !Exports.mayFill(folder.get())) {
      return;
    }
    session().origin().file().ifPresent(file -> files.putIfAbsent("network", file));
    List<String> warnings = Collections.synchronizedList(new ArrayList<>());
    Request request =
        Request.of(
                Formats.engine(warnings::add),
                snapshot.grid(),
                snapshot.table().rows(),
                form.settings())
            .withFiles(files);
    boolean isDay = Boolean.parseBoolean(form.settings().given().get("day"));
    activity.start(
        study.title(),
        watch ->
            study.run(
                request,
                org.truebus.study.Progress.of(watch, (share, label) -> watch.report(share))),
        result -> {
          Optional<Simulated> series = folder.flatMap(out -> Simulated.in(out, isDay));
          series.ifPresent(this::propose);
          finished.put(study.id(), new Finished(result, snapshot, files, series));
          session().addFileWarnings(warnings);
          showResult();
        });
  }

  private void propose(Simulated series) {
    form.propose("series", series.meters());
    form.propose("truth", series.meters().resolveSibling("truth.csv"));
    series
        .readings()
        .ifPresentOrElse(file -> form.propose("readings", file), () -> form.withdraw("readings"));
  }

  private void showResult() {
    Optional<Document> document = shown().map(done -> done.result().document());
    plots.show(
        document.stream()
            .flatMap(found -> found.plots().stream())
            .map(PlotSwitch.Linked::alone)
            .toList(),
        "");
    output.setVisible(document.isPresent());

    Map<String, Cells> content = new LinkedHashMap<>();
    document.stream()
        .flatMap(found -> found.sections().stream())
        .filter(section -> !section.table().rows().isEmpty())
        .forEach(
            section ->
                content.put(
                    section.title(), linked(section.table(), shown().orElseThrow().snapshot())));
    tables.show(content, "None.");
    Control[] halves =
        Stream.of(output.getChildren()).filter(Composite.class::isInstance).toArray(Control[]::new);
    boolean plotless = document.filter(found -> found.plots().isEmpty()).isPresent();
    output.setMaximizedControl(content.isEmpty() ? halves[0] : plotless ? halves[1] : null);
    update();
  }

  /** A row leads to the element in the first column that is headed by a kind of element. */
  private static <R> Cells linked(Table<R> table, Snapshot snapshot) {
    Optional<Column<R>> ids =
        table.columns().stream()
            .filter(column -> SUBJECTS.containsKey(column.heading()))
            .findFirst();
    return Cells.of(
        table,
        row ->
            ids.map(column -> snapshot.find(SUBJECTS.get(column.heading()), column.display(row)))
                .orElse(List.of()));
  }

  private void update() {
    if (run.isDisposed()) {
      return;
    }
    Optional<String> running = activity.title();
    run.setText(running.isPresent() ? "Stop" : "Run");
    choice.setEnabled(running.isEmpty());
    progress.update();
    verdict.setText(
        Widgets.literal(
            running
                .map(title -> title + " is running…")
                .or(() -> shown().map(this::verdict))
                .orElse(
                    "Choose a study and its options, and press Run. It works on the network as it stands in the editor.")));
    Widgets.show(buttons, running.isEmpty() && shown().isPresent());
    Widgets.show(useSeries, shown().flatMap(Finished::series).isPresent());
    verdict.requestLayout();
  }

  private String verdict(Finished done) {
    String stale =
        done.snapshot().isStale(session().document())
            ? "Stale: the network has changed since this study ran.\n"
            : "";
    return stale + String.join("\n", done.result().document().verdict());
  }

  private void exportReport() {
    StudyResult result = shown().orElseThrow().result();
    FileChooser.toWrite(
            "Export Report", session().origin().stem() + "-" + form.study().id(), "html")
        .ifPresent(file -> Exports.write(file, () -> result.writeHtml(file)));
  }

  private void exportTables() {
    Finished done = shown().orElseThrow();
    FileChooser.folder("Export Tables into a Folder")
        .filter(Exports::mayFill)
        .ifPresent(
            folder ->
                Exports.write(
                    folder,
                    () -> done.result().writeCsv(folder, List.copyOf(done.files().values()))));
  }

  private void useSeries() {
    Editors.open(session());
    Simulated series = shown().flatMap(Finished::series).orElseThrow();
    MeterImport.meters(session(), series.meters(), series.readings());
  }

  @Override
  public void setFocus() {
    choice.setFocus();
  }
}
