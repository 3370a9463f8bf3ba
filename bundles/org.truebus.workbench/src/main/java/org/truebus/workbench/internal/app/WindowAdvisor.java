package org.truebus.workbench.internal.app;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.eclipse.jface.window.Window;
import org.eclipse.swt.SWT;
import org.eclipse.swt.dnd.DND;
import org.eclipse.swt.dnd.DropTargetAdapter;
import org.eclipse.swt.dnd.DropTargetEvent;
import org.eclipse.swt.dnd.FileTransfer;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IPartListener2;
import org.eclipse.ui.IWorkbenchPartReference;
import org.eclipse.ui.IWorkbenchWindow;
import org.eclipse.ui.application.ActionBarAdvisor;
import org.eclipse.ui.application.IActionBarConfigurer;
import org.eclipse.ui.application.IWorkbenchWindowConfigurer;
import org.eclipse.ui.application.WorkbenchWindowAdvisor;
import org.truebus.workbench.internal.file.Opening;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Product;
import org.truebus.workbench.internal.widget.Widgets;

/** The one window: its size, its title, and which session its views follow. */
final class WindowAdvisor extends WorkbenchWindowAdvisor {
  private static final Point LARGEST_START = new Point(1600, 1000);

  WindowAdvisor(IWorkbenchWindowConfigurer configurer) {
    super(configurer);
  }

  @Override
  public ActionBarAdvisor createActionBarAdvisor(IActionBarConfigurer configurer) {
    return new Menus(configurer);
  }

  @Override
  public void preWindowOpen() {
    IWorkbenchWindowConfigurer configurer = getWindowConfigurer();
    Rectangle screen = Display.getCurrent().getPrimaryMonitor().getClientArea();
    configurer.setInitialSize(
        new Point(
            Math.min(LARGEST_START.x, screen.width), Math.min(LARGEST_START.y, screen.height)));
    configurer.setTitle(Product.name());
    configurer.setShowCoolBar(true);
    configurer.setShowStatusLine(true);
    configurer.addEditorAreaTransfer(FileTransfer.getInstance());
    configurer.configureEditorAreaDropListener(new FileDrop());
  }

  @Override
  public void postWindowOpen() {
    IWorkbenchWindow window = getWindowConfigurer().getWindow();
    Shell shell = window.getShell();
    shell.setImage(Product.icon());
    Window.setDefaultImage(Product.icon());
    shell.getDisplay().addFilter(SWT.MouseDown, WindowAdvisor::claimKeyboard);
    Sessions.follow(
        shell,
        change ->
            shell.setText(
                Sessions.active().map(session -> session.origin().title() + " - ").orElse("")
                    + Product.name()));
    window
        .getPartService()
        .addPartListener(
            new IPartListener2() {
              @Override
              public void partActivated(IWorkbenchPartReference part) {
                Editors.followActive();
              }

              @Override
              public void partBroughtToTop(IWorkbenchPartReference part) {
                Editors.followActive();
              }

              @Override
              public void partClosed(IWorkbenchPartReference part) {
                Widgets.coalesced(shell, Editors::afterClosing).run();
              }
            });
  }

  /** On a display without a window manager, nothing else hands the keyboard back after a dialog. */
  private static void claimKeyboard(Event click) {
    if (click.display.getActiveShell() == null && click.widget instanceof Control control) {
      control.getShell().forceActive();
    }
  }

  /** Opens files that are dropped on the editors. */
  private static final class FileDrop extends DropTargetAdapter {
    @Override
    public void dragEnter(DropTargetEvent event) {
      event.detail = DND.DROP_COPY;
    }

    @Override
    public void drop(DropTargetEvent event) {
      if (event.data instanceof String[] files) {
        event.display.asyncExec(() -> Stream.of(files).map(Path::of).forEach(Opening::open));
      }
    }
  }
}
