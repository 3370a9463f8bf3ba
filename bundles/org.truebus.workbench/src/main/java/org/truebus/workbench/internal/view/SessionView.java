package org.truebus.workbench.internal.view;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.ui.IPartListener2;
import org.eclipse.ui.IWorkbenchPage;
import org.eclipse.ui.IWorkbenchPartReference;
import org.eclipse.ui.part.ViewPart;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Widgets;

/** A view of the active session. While it is hidden it only notes what has changed. */
abstract class SessionView extends ViewPart {
  private final Set<Change> pending = EnumSet.allOf(Change.class);
  private Composite root;

  /** Makes the controls, in a grid of one column. */
  abstract void create(Composite parent);

  abstract void refresh(Optional<Session> session, Set<Change> changes);

  /** Called on every change, even while hidden. */
  void retitle(Optional<Session> session) {
    // Most titles are fixed.
  }

  @Override
  public final void createPartControl(Composite parent) {
    root = Widgets.flush(parent, 1);
    create(root);
    Runnable update = Widgets.coalesced(root, this::update);
    Sessions.follow(
        root,
        change -> {
          pending.add(change);
          update.run();
        });
    IPartListener2 appearance =
        new IPartListener2() {
          @Override
          public void partVisible(IWorkbenchPartReference part) {
            update.run();
          }
        };
    IWorkbenchPage page = getSite().getPage();
    page.addPartListener(appearance);
    root.addListener(SWT.Dispose, event -> page.removePartListener(appearance));
    update.run();
  }

  @Override
  public void setFocus() {
    root.setFocus();
  }

  private void update() {
    retitle(Sessions.active());
    if (!pending.isEmpty() && getSite().getPage().isPartVisible(this)) {
      Set<Change> changes = EnumSet.copyOf(pending);
      pending.clear();
      refresh(Sessions.active(), changes);
    }
  }
}
