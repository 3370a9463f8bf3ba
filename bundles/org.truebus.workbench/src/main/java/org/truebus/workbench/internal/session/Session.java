package org.truebus.workbench.internal.session;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Widget;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.model.Element;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Selection;
import org.truebus.workbench.internal.job.Activity;
import org.truebus.workbench.internal.run.Comparison;
import org.truebus.workbench.internal.run.Frame;
import org.truebus.workbench.internal.run.KeptRuns;
import org.truebus.workbench.internal.run.MeterFile;
import org.truebus.workbench.internal.run.Method;
import org.truebus.workbench.internal.run.Note;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.run.Series;

/** One open network: its document, its file, its selection, and its latest results. */
public final class Session {
  /** What can change in a session. */
  public enum Change {
    MODEL,
    SELECTION,
    RESULTS,
    FILE,
    ACTIVITY,
    HIGHLIGHTS,
    METHOD,
    SETTINGS,
    /** The connection to a service, or its alarms. */
    LIVE
  }

  private final Document document;
  private final Selection selection;
  private final Diagram diagram;
  private final Method method = new Method();
  private final List<Consumer<Change>> listeners = new CopyOnWriteArrayList<>();
  private final Activity activity = new Activity(() -> fire(Change.ACTIVITY));
  private final Map<Widget, List<Highlights>> highlights = new LinkedHashMap<>();
  private final KeptRuns runs = new KeptRuns();
  private final StudyCases cases;
  private Optional<Comparison> comparison = Optional.empty();
  private Origin origin;
  private List<Note> fileWarnings = List.of();
  private Optional<MeterFile> meterFile = Optional.empty();
  private Optional<Series> series = Optional.empty();
  private Optional<Outcome> outcome = Optional.empty();
  private Optional<Frame> frame = Optional.empty();
  private Optional<Live> live = Optional.empty();
  private boolean outdated;
  private int scan;
  private Consumer<Boolean> revealer = close -> {};

  public Session(Network network, Origin origin) {
    this.origin = origin;
    document = new Document(network);
    selection = new Selection(document);
    diagram = new Diagram(document, selection);
    cases = new StudyCases(this);
    cases.open();
    method.onEdit(() -> fire(Change.SETTINGS));
    document.onChange(
        () -> {
          cases.follow();
          updateOverlay();
          fire(Change.MODEL);
        });
    selection.onChange(
        source -> {
          if (source != diagram && source != selection) {
            revealer.accept(false);
          }
          fire(Change.SELECTION);
        });
  }

  public Document document() {
    return document;
  }

  public Network network() {
    return document.network();
  }

  public Selection selection() {
    return selection;
  }

  public Diagram diagram() {
    return diagram;
  }

  public Method method() {
    return method;
  }

  /** Says that the method may have been changed elsewhere than in its view. */
  public void methodChanged() {
    fire(Change.METHOD);
  }

  public StudyCases cases() {
    return cases;
  }

  public KeptRuns runs() {
    return runs;
  }

  /** How the frame on show differs from the base run, if one is chosen. */
  public Optional<Comparison> comparison() {
    return comparison;
  }

  public void compareWith(Optional<KeptRuns.Run> base) {
    runs.compareWith(base);
    showScan(scan);
  }

  public Activity activity() {
    return activity;
  }

  public Origin origin() {
    return origin;
  }

  public boolean isDirty() {
    // Trying an estimator on an imported file is no reason to ask for a save.
    return document.isDirty()
        || origin.recovered()
        || origin.nativeFile().isPresent() && cases.isDirty();
  }

  public void savedAs(Origin saved) {
    origin = saved;
    document.markSaved();
    cases.markSaved();
    fire(Change.FILE);
  }

  /** What the readers of its files had to say. */
  public List<Note> fileWarnings() {
    return fileWarnings;
  }

  public void addFileWarnings(List<String> warnings) {
    fileWarnings =
        Stream.concat(
                fileWarnings.stream(), warnings.stream().map(text -> Note.warning("file", text)))
            .distinct()
            .toList();
    fire(Change.FILE);
  }

  public Optional<MeterFile> meterFile() {
    return meterFile;
  }

  public void imported(MeterFile file) {
    meterFile = Optional.of(file);
  }

  public Optional<Series> series() {
    return series;
  }

  public void useSeries(Optional<Series> chosen) {
    if (!chosen.equals(series)) {
      activity.cancel();
      show(Optional.empty());
    }
    series = chosen;
    fire(Change.FILE);
  }

  public Optional<Live> live() {
    return live;
  }

  void useLive(Optional<Live> connection) {
    live.ifPresent(Live::close);
    live = connection;
    liveChanged();
  }

  void liveChanged() {
    boolean was = outdated;
    outdated =
        frame.isPresent()
            && live.filter(it -> it.isFollowing() && it.condition().outage().isPresent())
                .isPresent();
    if (outdated != was) {
      updateOverlay();
      fire(Change.HIGHLIGHTS);
    }
    fire(Change.LIVE);
  }

  /** Whether the results on show should be live, but no new ones come. */
  public boolean isOutdated() {
    return outdated;
  }

  public Optional<Outcome> outcome() {
    return outcome;
  }

  public Optional<Frame> frame() {
    return frame;
  }

  /** The index of the scan on show. */
  public int scan() {
    return scan;
  }

  public boolean isStale() {
    return outcome.filter(results -> results.snapshot().isStale(document)).isPresent();
  }

  public void show(Optional<Outcome> results) {
    // The run on show stays at its scan.
    boolean same = results.isPresent() && results.get() == outcome.orElse(null);
    show(results, same ? scan : results.flatMap(runs::of).map(KeptRuns.Run::scan).orElse(0));
  }

  void show(Optional<Outcome> results, int index) {
    outcome.flatMap(runs::of).ifPresent(run -> run.leaveAt(scan));
    outcome = results;
    showScan(index);
  }

  public void showScan(int index) {
    scan = index;
    frame = outcome.map(results -> results.frames().apply(index));
    boolean compared = comparison.isPresent();
    comparison = frame.flatMap(shown -> runs.compare(outcome.orElseThrow(), index, shown));
    if (compared || comparison.isPresent()) {
      updateHighlights();
    }
    updateOverlay();
    fire(Change.RESULTS);
  }

  /** The suggested meters that have not been added yet. */
  public List<Meter> suggestions() {
    return frame
        .map(shown -> outcome.orElseThrow().snapshot().stillOpen(shown.overlay().suggested()))
        .orElse(List.of());
  }

  /** Selects those of the elements that still exist; if close is set, zooms in on them. */
  public void goTo(List<? extends Element> elements, boolean close) {
    selection.set(elements.stream().filter(element -> element.eContainer() != null).toList(), this);
    revealer.accept(close);
  }

  /** Replaces what a widget points out on the diagram. It is taken away with the widget. */
  public void highlight(Widget owner, List<Highlights> sets) {
    if (highlights.put(owner, sets) == null) {
      owner.addListener(
          SWT.Dispose,
          event -> {
            highlights.remove(owner);
            updateHighlights();
          });
    }
    updateHighlights();
  }

  private void updateHighlights() {
    diagram.highlight(
        Stream.concat(highlights.values().stream(), comparison.map(Comparison::highlights).stream())
            .flatMap(List::stream)
            .toList());
    fire(Change.HIGHLIGHTS);
  }

  /** Sets what brings the selection into view, near enough to read if it is passed true. */
  public void onReveal(Consumer<Boolean> action) {
    revealer = action;
  }

  public void addListener(Consumer<Change> listener) {
    listeners.add(listener);
  }

  public void removeListener(Consumer<Change> listener) {
    listeners.remove(listener);
  }

  /** Stops what is running, and tells no one of anything more. */
  public void close() {
    listeners.clear();
    revealer = close -> {};
    activity.cancel();
    live.ifPresent(Live::close);
  }

  private void updateOverlay() {
    diagram.show(
        frame
            .map(shown -> shown.overlay().withStale(isStale()).withSuggested(suggestions()))
            .map(overlay -> outdated ? overlay.outdated() : overlay)
            .orElse(Overlay.NONE));
  }

  private void fire(Change change) {
    listeners.forEach(listener -> listener.accept(change));
  }
}
