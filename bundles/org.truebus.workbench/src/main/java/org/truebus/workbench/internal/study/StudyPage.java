package org.truebus.workbench.internal.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.ui.IPartListener2;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.IWorkbenchPartReference;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Request;
import org.truebus.study.Studies;
import org.truebus.study.Study.FileOption;
import org.truebus.study.StudyResult;
import org.truebus.workbench.internal.file.Exports;
import org.truebus.workbench.internal.file.FileChooser;
import org.truebus.workbench.internal.file.MeterImport;
import org.truebus.workbench.internal.job.Activity;
import org.truebus.workbench.internal.job.JobProgress;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.page.Page;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.session.Runs;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** Sets up the studies of one network, runs them in the background, and shows what they find. */
public final class StudyPage extends Page {
  private static final int MOST_WARNINGS = 3;

  private final List<InstalledStudy> studies =
      Studies.all().stream().sorted(Comparator.comparing(InstalledStudy::title)).toList();
  private final Activity activity = new Activity(this::update);
  private final Map<String, Finished> finished = new HashMap<>();
  private Inputs inputs;
  private Combo choice;
  private StudyForm form;
  private Button run;
  private JobProgress progress;
  private Label verdict;
  private Composite buttons;
  private Button useSeries;
  private DocumentPane output;

  /** A result, the network for which it holds, and the files that the study was given. */
  private record Finished(
      StudyResult result,
      Snapshot snapshot,
      List<Path> files,
      List<String> warnings,
      Optional<WrittenSeries> series) {}

  @Override
  public void createPartControl(Composite parent) {
    setPartName("Studies of " + session().origin().stem());
    if (studies.isEmpty()) {
      Widgets.label(parent, "No study can be loaded; 'truebus plugins' says why.");
      return;
    }
    inputs = new Inputs(session());
    SashForm halves = new SashForm(parent, SWT.HORIZONTAL);
    createSetUp(Widgets.flush(halves, 1));
    createResults(Widgets.flush(halves, 1));
    halves.setWeights(26, 74);
    Sessions.follow(halves, change -> update());
    halves.addListener(SWT.Dispose, event -> activity.cancel());
    shareMethod(halves);
    showResult();
  }

  private void createSetUp(Composite parent) {
    Composite top = Widgets.stretch(Widgets.grid(parent, 2, 8));
    choice = Widgets.combo(top, studies.stream().map(InstalledStudy::title).toList());
    // A network without meters first needs some.
    int simulation = studies.stream().map(InstalledStudy::id).toList().indexOf("simulate");
    choice.select(session().network().getMeters().isEmpty() ? Math.max(0, simulation) : 0);
    run = Widgets.button(top, "Run", this::runOrStop);
    GridDataFactory.swtDefaults().hint(90, SWT.DEFAULT).applyTo(run);
    form = new StudyForm(parent, session(), inputs, studies.get(choice.getSelectionIndex()));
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
    output = new DocumentPane(parent, session());
  }

  /** The form and the network's views show the same series and method, never at the same time. */
  private void shareMethod(Control owner) {
    IPartListener2 listener =
        new IPartListener2() {
          @Override
          public void partVisible(IWorkbenchPartReference part) {
            if (part.getPart(false) == StudyPage.this) {
              form.fill();
            }
          }

          @Override
          public void partHidden(IWorkbenchPartReference part) {
            if (part.getPart(false) == StudyPage.this) {
              session().methodChanged();
            }
          }
        };
    IWorkbenchPage page = getSite().getPage();
    page.addPartListener(listener);
    owner.addListener(SWT.Dispose, event -> page.removePartListener(listener));
  }

  private Optional<Finished> shown() {
    return Optional.ofNullable(finished.get(form.study().id()));
  }

  private void runOrStop() {
    if (activity.title().isPresent()) {
      activity.cancel();
      return;
    }
    InstalledStudy study = form.study();
    try {
      Runs.snapshot(session(), study.title()).ifPresent(snapshot -> start(study, snapshot));
    } catch (RefusalException | PluginException e) {
      Messages.failure(study.title() + " cannot start", e);
    }
  }

  private void start(InstalledStudy study, Snapshot snapshot) {
    Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
    Request request = inputs.request(study, snapshot, warnings::add);
    List<Path> folders = files(study, request, FileOption.Kind.FOLDER);
    if (folders.stream().allMatch(Exports::mayFill)
        && files(study, request, FileOption.Kind.OUTPUT).stream()
            .allMatch(file -> FileChooser.mayReplace(study.title(), file))) {
      Map<Path, Long> before = WrittenSeries.tablesIn(folders);
      activity.start(
          study.title(),
          watch -> study.run(request, watch),
          result -> {
            Optional<WrittenSeries> series = WrittenSeries.since(before, folders);
            series.ifPresent(written -> inputs.handOn(written, studies));
            finished.put(
                study.id(),
                new Finished(
                    result,
                    snapshot,
                    List.copyOf(request.files().values()),
                    List.copyOf(warnings),
                    series));
            session().addFileWarnings(List.copyOf(warnings));
            showResult();
          });
    }
  }

  private static List<Path> files(InstalledStudy study, Request request, FileOption.Kind kind) {
    return study.files().stream()
        .filter(file -> file.kind() == kind)
        .flatMap(file -> request.file(file).stream())
        .toList();
  }

  private void showResult() {
    shown()
        .ifPresentOrElse(
            done -> output.show(done.result().document(), done.snapshot()), output::hide);
    update();
  }

  private void update() {
    if (run.isDisposed()) {
      return;
    }
    Optional<String> running = activity.title();
    run.setText(running.isPresent() ? "Stop" : "Run");
    choice.setEnabled(running.isEmpty());
    progress.update();
    String text =
        running
            .map(title -> title + " is running…")
            .or(() -> shown().map(this::verdict))
            .orElse(
                "Choose a study and its options, and press Run. It works on the network as it stands in the editor.");
    if (!verdict.getText().equals(Widgets.literal(text))) {
      verdict.setText(Widgets.literal(text));
      verdict.requestLayout();
    }
    Widgets.show(buttons, running.isEmpty() && shown().isPresent());
    Widgets.show(useSeries, shown().flatMap(Finished::series).isPresent());
  }

  private String verdict(Finished done) {
    List<String> lines = new ArrayList<>(done.result().document().verdict());
    if (done.snapshot().isStale(session().document())) {
      lines.add(0, "Stale: the network has changed since this study ran.");
    }
    done.warnings().stream().limit(MOST_WARNINGS).forEach(text -> lines.add("Warning: " + text));
    if (done.warnings().size() > MOST_WARNINGS) {
      lines.add("Problems lists all " + done.warnings().size() + " warnings.");
    }
    return String.join("\n", lines);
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
            folder -> Exports.write(folder, () -> done.result().writeCsv(folder, done.files())));
  }

  private void useSeries() {
    Editors.open(session());
    WrittenSeries series = shown().flatMap(Finished::series).orElseThrow();
    MeterImport.meters(
        session(), series.file(Request.METERS).orElseThrow(), series.file(Request.READINGS));
    inputs.choose(Inputs.Source.NETWORK);
  }

  @Override
  public void setFocus() {
    Optional.ofNullable(choice).ifPresent(Combo::setFocus);
  }
}
