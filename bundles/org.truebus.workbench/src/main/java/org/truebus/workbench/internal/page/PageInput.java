package org.truebus.workbench.internal.page;

import java.nio.file.Path;
import java.util.Optional;
import org.eclipse.jface.resource.ImageDescriptor;
import org.eclipse.ui.IEditorInput;
import org.eclipse.ui.IPersistableElement;
import org.truebus.workbench.internal.session.Session;

/** What an editor tab shows: the session, if it has one, and which kind of page. */
public record PageInput(String editor, Optional<Session> session) implements IEditorInput {
  @Override
  public String getName() {
    return session.map(open -> open.origin().title()).orElse("Welcome");
  }

  @Override
  public String getToolTipText() {
    return session.flatMap(open -> open.origin().file()).map(Path::toString).orElse(getName());
  }

  @Override
  public boolean exists() {
    return false;
  }

  @Override
  public ImageDescriptor getImageDescriptor() {
    return null;
  }

  @Override
  public IPersistableElement getPersistable() {
    return null;
  }

  @Override
  public <T> T getAdapter(Class<T> type) {
    return null;
  }
}
