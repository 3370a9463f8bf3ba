package org.truebus.workbench.internal.app;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.eclipse.equinox.app.IApplication;
import org.eclipse.equinox.app.IApplicationContext;
import org.eclipse.swt.SWTError;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.PlatformUI;

/** The desktop application. Its arguments are files to open. */
public final class Application implements IApplication {
  private static final int BAD_USAGE = 2;

  /** A custom distribution has a name of its own. */
  public static String name() {
    return System.getProperty("truebus.name", "TrueBus");
  }

  @Override
  public Object start(IApplicationContext context) {
    // Icons and plots are drawn by Java 2D, which must leave the screen to SWT.
    System.setProperty("java.awt.headless", "true");
    Display.setAppName(name());
    Display display;
    try {
      display = PlatformUI.createDisplay();
    } catch (SWTError | LinkageError e) {
      System.err.println(
          "The workbench needs a graphical display, and on Linux GTK 3: " + e.getMessage());
      return BAD_USAGE;
    }
    try {
      String[] files = (String[]) context.getArguments().get(IApplicationContext.APPLICATION_ARGS);
      PlatformUI.createAndRunWorkbench(
          display,
          new Advisor(
              Stream.of(files).takeWhile(file -> !file.startsWith("-")).map(Path::of).toList()));
      return EXIT_OK;
    } finally {
      display.dispose();
    }
  }

  @Override
  public void stop() {
    // The user closes the window. If the process is ended instead, recovery has the unsaved work.
  }
}
