package org.truebus.workbench.internal.page;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.study.Studies;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.session.Views;
import org.truebus.workbench.internal.widget.Widgets;

/** Opens and finds the tabs in the middle of the window. */
public final class Editors {
  private static final String NETWORK = Views.PREFIX + "network";
  private static final String STUDIES = Views.PREFIX + "studies";
  private static final PageInput WELCOME =
      new PageInput(Views.PREFIX + "welcome", Optional.empty());

  private Editors() {}

  /** Shows the diagram of a session, in place of the first screen. */
  public static void open(Session session) {
    Optional.ofNullable(Views.page().findEditor(WELCOME))
        .ifPresent(welcome -> Views.page().closeEditor(welcome, false));
    open(new PageInput(NETWORK, Optional.of(session)));
  }

  /** A custom distribution may leave the studies out. */
  public static boolean hasStudies() {
    return !Studies.plugins().isEmpty();
  }

  public static void openStudies(Session session) {
    open(new PageInput(STUDIES, Optional.of(session)));
  }

  public static void openWelcome() {
    open(WELCOME);
  }

  private static void open(PageInput input) {
    try {
      Views.page().openEditor(input, input.editor());
      makeRoom();
    } catch (PartInitException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The canvas of a session, brought to the front. */
  public static DiagramCanvas canvas(Session session) {
    IEditorPart editor = Views.page().findEditor(new PageInput(NETWORK, Optional.of(session)));
    if (Views.page().getActiveEditor() != editor) {
      open(session);
    }
    return editor.getAdapter(DiagramCanvas.class);
  }

  public static List<Session> sessions() {
    return pages()
        .filter(page -> page.getSite().getId().equals(NETWORK))
        .map(Page::session)
        .toList();
  }

  public static void closeActive() {
    Optional.ofNullable(Views.page().getActiveEditor())
        .ifPresent(editor -> Views.page().closeEditor(editor, true));
  }

  /** Makes the views and menus follow the tab in front. */
  public static void followActive() {
    if (PlatformUI.getWorkbench().isClosing()) {
      return;
    }
    Sessions.activate(
        Optional.ofNullable(Views.page().getActiveEditor()).flatMap(Editors::session));
    Widgets.coalesced(Views.page().getWorkbenchWindow().getShell(), Editors::makeRoom).run();
  }

  private static void makeRoom() {
    if (!PlatformUI.getWorkbench().isClosing()) {
      IEditorPart front = Views.page().getActiveEditor();
      Views.showAll(front == null || !front.getSite().getId().equals(STUDIES));
    }
  }

  /** Closes the pages of a closed network, and returns to the first screen after the last one. */
  public static void afterClosing() {
    if (PlatformUI.getWorkbench().isClosing()) {
      return;
    }
    List<Session> open = sessions();
    pages()
        .filter(page -> session(page).filter(session -> !open.contains(session)).isPresent())
        .toList()
        .forEach(page -> Views.page().closeEditor(page, false));
    if (pages().findAny().isEmpty()) {
      openWelcome();
    }
    followActive();
  }

  private static Optional<Session> session(IEditorPart editor) {
    return editor.getEditorInput() instanceof PageInput input ? input.session() : Optional.empty();
  }

  private static Stream<Page> pages() {
    return Stream.of(Views.page().getEditorReferences())
        .map(tab -> tab.getEditor(false))
        .filter(Page.class::isInstance)
        .map(Page.class::cast);
  }
}
