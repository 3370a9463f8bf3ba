package org.truebus.workbench.internal.app;

import org.eclipse.ui.IFolderLayout;
import org.eclipse.ui.IPageLayout;
import org.eclipse.ui.IPerspectiveFactory;
import org.truebus.workbench.internal.session.Views;

/** The diagram in the middle, forms to its right, and tables below it. Studies have no views. */
public final class Perspective implements IPerspectiveFactory {
  @Override
  public void createInitialLayout(IPageLayout layout) {
    if (!layout.getDescriptor().getId().equals(Views.WITH_VIEWS)) {
      return;
    }
    String editors = layout.getEditorArea();
    IFolderLayout details = layout.createFolder("details", IPageLayout.RIGHT, 0.78f, editors);
    details.addView(Views.PROPERTIES);
    details.addView(Views.OUTLINE);
    layout.createFolder("method", IPageLayout.BOTTOM, 0.56f, "details").addView(Views.METHOD);
    IFolderLayout tables = layout.createFolder("tables", IPageLayout.BOTTOM, 0.71f, editors);
    Views.underDiagram().forEach(tables::addView);
    Views.all().forEach(view -> layout.getViewLayout(view).setCloseable(false));
  }
}
