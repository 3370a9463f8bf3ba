package org.truebus.cli;

import org.eclipse.equinox.app.IApplication;
import org.eclipse.equinox.app.IApplicationContext;

/** The command line as an Equinox application. */
public final class Application implements IApplication {
  @Override
  public Object start(IApplicationContext context) {
    String[] arguments =
        (String[]) context.getArguments().get(IApplicationContext.APPLICATION_ARGS);
    return Main.run(Streams.standard(), arguments);
  }

  @Override
  public void stop() {
    // A command ends by itself, or with its process.
  }
}
