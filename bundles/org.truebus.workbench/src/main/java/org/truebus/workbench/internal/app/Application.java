package org.truebus.workbench.internal.app;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.equinox.app.IApplication;
import org.eclipse.equinox.app.IApplicationContext;
import org.eclipse.swt.SWTError;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.PlatformUI;
import org.truebus.workbench.internal.widget.Product;

/** The desktop application. Its arguments are files to open. */
public final class Application implements IApplication {
  private static final int BAD_USAGE = 2;

  @Override
  public Object start(IApplicationContext context) {
    String[] arguments =
        (String[]) context.getArguments().get(IApplicationContext.APPLICATION_ARGS);
    return run(Stream.of(arguments).map(Path::of).toList());
  }

  /** Shows the window until the user closes it, and returns the exit code. */
  public static int run(List<Path> files) {
    // Icons and plots are drawn by Java 2D, which must leave the screen to SWT.
    System.setProperty("java.awt.headless", "true");
    // Eclipse would bring back the tabs of a crashed run, but not what was in them.
    System.setProperty("clearPersistedState", "true");
    System.setProperty("persistState", "false");
    // The diagram, the plots and the icons are made for a light window.
    System.setProperty("org.eclipse.e4.ui.css.theme.disableOSDarkThemeInherit", "true");
    Display.setAppName(Product.name());
    Display display;
    try {
      display = PlatformUI.createDisplay();
    } catch (SWTError | LinkageError e) {
      System.err.println(
          "The workbench needs a graphical display, and on Linux GTK 3: " + e.getMessage());
      return BAD_USAGE;
    }
    try {
      return PlatformUI.createAndRunWorkbench(display, new Advisor(files)) == PlatformUI.RETURN_OK
          ? 0
          : 1;
    } finally {
      display.dispose();
    }
  }

  @Override
  public void stop() {
    // The user closes the window. If the process is ended instead, recovery has the unsaved work.
  }
}
