package org.truebus.workbench.internal.app;

import java.nio.file.Path;
import java.util.List;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.application.IWorkbenchWindowConfigurer;
import org.eclipse.ui.application.WorkbenchAdvisor;
import org.eclipse.ui.application.WorkbenchWindowAdvisor;
import org.truebus.workbench.internal.file.Opening;
import org.truebus.workbench.internal.file.Recovery;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.session.Views;

/** What happens when the workbench starts. */
final class Advisor extends WorkbenchAdvisor {
  private final List<Path> files;

  Advisor(List<Path> files) {
    this.files = files;
  }

  @Override
  public String getInitialWindowPerspectiveId() {
    return Views.WITH_VIEWS;
  }

  @Override
  public WorkbenchWindowAdvisor createWorkbenchWindowAdvisor(
      IWorkbenchWindowConfigurer configurer) {
    return new WindowAdvisor(configurer);
  }

  @Override
  public void postStartup() {
    Display.getCurrent()
        .asyncExec(
            () -> {
              Recovery.start();
              Recovery.restore();
              files.forEach(Opening::open);
              if (Views.page().getEditorReferences().length == 0) {
                Editors.openWelcome();
              }
            });
  }

  @Override
  public void postShutdown() {
    if (!getWorkbenchConfigurer().emergencyClosing()) {
      Recovery.stop();
    }
  }
}
