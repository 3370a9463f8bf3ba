package org.truebus.workbench;

import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.swt.graphics.RGB;
import org.eclipse.swt.widgets.Widget;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Widgets;

/**
 * A network that is open in the workbench, with its selection and its latest results. Use it on the
 * user-interface thread only. Two instances are equal if they stand for the same open network.
 */
public final class OpenNetwork {
  private final Session session;

  /** What a view can be told of. */
  public enum Change {
    /** The network was edited. */
    NETWORK,
    SELECTION,
    /** A run has ended, its results were cleared, or another scan is on show. */
    RESULTS
  }

  private OpenNetwork(Session session) {
    this.session = session;
  }

  /** The network of the tab in front. */
  public static Optional<OpenNetwork> inFront() {
    return Sessions.active().map(OpenNetwork::new);
  }

  /**
   * Tells a listener what has changed in the network in front, for as long as a widget lives. It is
   * called soon after this, and then once after each burst of changes. When another network comes
   * to the front, or the last one is closed, everything has changed. What it throws is logged.
   */
  public static void follow(Widget owner, Consumer<Set<Change>> listener) {
    Set<Change> pending = EnumSet.allOf(Change.class);
    Runnable tell =
        Widgets.coalesced(
            owner,
            () -> {
              Set<Change> changes = Set.copyOf(pending);
              pending.clear();
              listener.accept(changes);
            });
    Map<Session.Change, Change> told =
        Map.of(
            Session.Change.MODEL,
            Change.NETWORK,
            Session.Change.SELECTION,
            Change.SELECTION,
            Session.Change.RESULTS,
            Change.RESULTS);
    Sessions.follow(
        owner,
        change -> {
          if (told.containsKey(change)) {
            pending.add(told.get(change));
            tell.run();
          }
        });
    tell.run();
  }

  /** What its tab says. */
  public String title() {
    return session.origin().title();
  }

  /** The file that it was read from or saved to. */
  public Optional<Path> file() {
    return session.origin().file();
  }

  /** The model as it is being edited. Do not change it; copy it for work on another thread. */
  public Network network() {
    return session.network();
  }

  /** The element for which an id in the latest results stands, even if it was renamed since. */
  public Optional<Element> find(Subject subject, String id) {
    return session
        .outcome()
        .flatMap(run -> run.snapshot().find(subject, id).stream().findFirst())
        .filter(element -> element.eContainer() != null);
  }

  public List<Element> selection() {
    return List.copyOf(session.selection().elements());
  }

  /** Selects elements in every view, and scrolls the diagram to them. */
  public void select(List<? extends Element> elements) {
    session.goTo(
        elements.stream().filter(element -> element.eContainer() == network()).toList(), false);
  }

  /**
   * The estimate of the scan on show, if the latest run was an estimate. One from a service has its
   * tables, but no state, solved case or sigmas of readings, and its grid is the one on record.
   */
  public Optional<ScanResult> estimate() {
    return estimates().stream().skip(session.scan()).findFirst();
  }

  /** The estimates of all scans of the latest run. */
  public List<ScanResult> estimates() {
    return session
        .outcome()
        .map(run -> Collections.unmodifiableList(run.scans()))
        .orElse(List.of());
  }

  /** The latest run, if it was a load flow. */
  public Optional<PowerFlowResult> loadFlow() {
    return session.outcome().flatMap(Outcome::loadFlow).map(Outcome.Flow::result);
  }

  /** Whether the network has been edited since the latest run, in a way that bears on results. */
  public boolean isStale() {
    return session.isStale();
  }

  /**
   * Marks elements on the diagram, in the place of the owner's earlier marks on this network. They
   * are exported with the diagram, never saved, and taken away when the owner is disposed.
   *
   * @param meaning what the legend says of these marks
   * @param colour of the labels, so a dark one; the band behind each element is a tint of it
   * @param labels up to 24 letters for each element, or none. An empty map removes the marks
   */
  public void mark(
      Widget owner, String meaning, RGB colour, Map<? extends Element, String> labels) {
    int rgb = colour.red << 16 | colour.green << 8 | colour.blue;
    session.highlight(
        owner, List.of(new Highlights(Objects.requireNonNull(meaning), rgb, Map.copyOf(labels))));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof OpenNetwork open && open.session == session;
  }

  @Override
  public int hashCode() {
    return session.hashCode();
  }
}
