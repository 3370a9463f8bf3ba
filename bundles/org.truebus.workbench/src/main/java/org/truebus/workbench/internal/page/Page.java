package org.truebus.workbench.internal.page;

import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.IEditorSite;
import org.eclipse.ui.part.EditorPart;
import org.truebus.workbench.internal.session.Session;

/** A tab in the middle of the window. Unless it says otherwise, it has nothing to save. */
public abstract class Page extends EditorPart {
  @Override
  public final void init(IEditorSite site, IEditorInput input) {
    setSite(site);
    setInput(input);
  }

  /** The session of a page that belongs to one. */
  public final Session session() {
    return ((PageInput) getEditorInput()).session().orElseThrow();
  }

  @Override
  public boolean isDirty() {
    return false;
  }

  @Override
  public void doSave(IProgressMonitor monitor) {
    // Never dirty.
  }

  @Override
  public final boolean isSaveAsAllowed() {
    return false;
  }

  @Override
  public final void doSaveAs() {
    // Our own command does this, for the session and not for a page.
  }
}
