package org.truebus.workbench.internal.session;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IViewPart;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.IWorkbenchPart;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.views.IViewDescriptor;
import org.truebus.workbench.internal.run.Note;
import org.truebus.workbench.internal.widget.Messages;

/** The views of the window. */
public final class Views {
  public static final String PREFIX = "org.truebus.workbench.";
  public static final String WITH_VIEWS = PREFIX + "perspective";
  public static final String PROPERTIES = PREFIX + "properties";
  public static final String METHOD = PREFIX + "method";
  public static final String OUTLINE = PREFIX + "outline";
  public static final String METERS = PREFIX + "meters";
  public static final String PROBLEMS = PREFIX + "problems";
  public static final String RESULTS = PREFIX + "results";
  public static final String FINDINGS = PREFIX + "findings";
  public static final String PLOTS = PREFIX + "plots";

  public static final String RUNS = PREFIX + "runs";
  public static final String ALARMS = PREFIX + "alarms";
  private static final List<String> TABLES =
      List.of(
          PREFIX + "buses",
          PREFIX + "branches",
          PREFIX + "equipment",
          METERS,
          PREFIX + "points",
          PROBLEMS,
          RESULTS,
          FINDINGS,
          PLOTS,
          RUNS,
          ALARMS);

  private Views() {}

  public static List<String> all() {
    return Stream.concat(Stream.of(PROPERTIES, OUTLINE, METHOD), underDiagram().stream()).toList();
  }

  /** The views under the diagram, from left to right: ours, and then those of plug-ins. */
  public static List<String> underDiagram() {
    Stream<String> contributed =
        Stream.of(PlatformUI.getWorkbench().getViewRegistry().getViews())
            .map(IViewDescriptor::getId)
            .filter(id -> !id.startsWith(PREFIX) && !id.startsWith("org.eclipse."))
            .sorted();
    return Stream.concat(TABLES.stream(), contributed).toList();
  }

  public static IWorkbenchPage page() {
    return PlatformUI.getWorkbench().getWorkbenchWindows()[0].getActivePage();
  }

  /** Shows the views, or gives the tab in front the whole window. */
  public static void showAll(boolean shown) {
    String id = shown ? WITH_VIEWS : PREFIX + "bare";
    if (!page().getPerspective().getId().equals(id)) {
      IEditorPart editor = page().getActiveEditor();
      page()
          .setPerspective(
              PlatformUI.getWorkbench().getPerspectiveRegistry().findPerspectiveWithId(id));
      Optional.ofNullable(editor).ifPresent(page()::activate);
    }
    if (shown) {
      show(PROBLEMS, IWorkbenchPage.VIEW_CREATE); // Its tab counts the problems even while hidden.
    }
  }

  public static void activate(String id) {
    showAll(true);
    show(id, IWorkbenchPage.VIEW_ACTIVATE);
  }

  /** Shows a view, and leaves the keyboard where it is. */
  public static void bringToTop(String id) {
    if (page().getPerspective().getId().equals(WITH_VIEWS)) {
      IWorkbenchPart active = page().getActivePart();
      show(id, IWorkbenchPage.VIEW_CREATE).ifPresent(page()::bringToTop);
      if (active != null && active != page().getActivePart() && page().isPartVisible(active)) {
        page().activate(active);
      }
    }
  }

  /** Shows what a run found, unless the user is at work in a table or already looks at results. */
  static void showResults(Session session) {
    IWorkbenchPage page = page();
    boolean busy =
        page.getActivePart() != null
            && underDiagram().contains(page.getActivePart().getSite().getId());
    boolean looking =
        Stream.of(RESULTS, PLOTS, RUNS)
            .map(page::findViewReference)
            .filter(Objects::nonNull)
            .map(reference -> reference.getPart(false))
            .anyMatch(part -> part != null && page.isPartVisible(part));
    boolean maximized = page.isPageZoomed();
    if (!busy && !looking && !maximized && Sessions.active().equals(Optional.of(session))) {
      bringToTop(session.frame().orElseThrow().tone() == Note.Tone.DONE ? RESULTS : FINDINGS);
    }
  }

  private static Optional<IViewPart> show(String id, int mode) {
    try {
      return Optional.of(page().showView(id, null, mode));
    } catch (PartInitException e) {
      Messages.failure("The view cannot be shown", e);
      return Optional.empty();
    }
  }
}
