package org.truebus.workbench.internal.editor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.PartInitException;
import org.eclipse.ui.PlatformUI;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.session.Views;

/** Opens and finds the tabs in the middle of the window. */
public final class Editors {
  private static final String NETWORK = Views.PREFIX + "network";
  private static final PageInput WELCOME =
      new PageInput(Views.PREFIX + "welcome", Optional.empty());

  private Editors() {}

  /** Shows the diagram of a session, in place of the first screen. */
  public static NetworkEditor open(Session session) {
    NetworkEditor editor = (NetworkEditor) open(new PageInput(NETWORK, Optional.of(session)));
    Optional.ofNullable(Views.page().findEditor(WELCOME))
        .ifPresent(welcome -> Views.page().closeEditor(welcome, false));
    return editor;
  }

  public static void openWelcome() {
    open(WELCOME);
  }

  private static IEditorPart open(PageInput input) {
    try {
      return Views.page().openEditor(input, input.editor());
    } catch (PartInitException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The canvas of a session, brought to the front. */
  public static DiagramCanvas canvas(Session session) {
    NetworkEditor editor =
        (NetworkEditor) Views.page().findEditor(new PageInput(NETWORK, Optional.of(session)));
    Views.page().bringToTop(editor);
    return editor.canvas();
  }

  public static List<Session> sessions() {
    return pages().filter(NetworkEditor.class::isInstance).map(Page::session).toList();
  }

  public static void closeActive() {
    Optional.ofNullable(Views.page().getActiveEditor())
        .ifPresent(editor -> Views.page().closeEditor(editor, true));
  }

  /** Makes the views and menus follow the tab in front. */
  public static void followActive() {
    Sessions.activate(
        Optional.ofNullable(Views.page())
            .map(IWorkbenchPage::getActiveEditor)
            .flatMap(Editors::session));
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
