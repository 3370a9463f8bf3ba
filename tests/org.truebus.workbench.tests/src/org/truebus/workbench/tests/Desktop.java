package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Platform;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.PlatformUI;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.osgi.framework.BundleException;
import org.truebus.workbench.internal.app.Application;
import org.truebus.workbench.internal.command.Command;
import org.truebus.workbench.internal.editor.WelcomePage;
import org.truebus.workbench.internal.session.Views;

/**
 * Starts the workbench once for all tests. Each test begins at the first screen, and fails if it
 * leaves an error in the platform log or a dialog on the screen.
 */
final class Desktop implements ExecutionCondition, BeforeEachCallback, AfterEachCallback {
  private static final Queue<IStatus> ERRORS = new ConcurrentLinkedQueue<>();

  private static boolean started;

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    boolean display = !System.getenv().getOrDefault("DISPLAY", "").isEmpty();
    boolean xdotool =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .anyMatch(folder -> new File(folder, "xdotool").canExecute());
    if (display && xdotool) {
      return ConditionEvaluationResult.enabled("There is a display");
    }
    String reason =
        display
            ? "xdotool is not installed"
            : "there is no display, and Xvfb (xvfb-run) is not installed";
    System.out.println(
        "Skipped the workbench's UI tests in " + context.getDisplayName() + ": " + reason + ".");
    return ConditionEvaluationResult.disabled(reason);
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException, BundleException {
    if (!started) {
      started = true;
      ExampleView.install(); // The workbench lists its views once, as it starts.

      Platform.addLogListener(
          (status, plugin) -> {
            if (status.matches(IStatus.ERROR)) {
              ERRORS.add(status);
            }
          });
      Thread thread = new Thread(() -> Application.run(List.of()), "Workbench");
      thread.setDaemon(true);
      thread.start();
      AutoCloseable exit =
          () -> {
            Ui.start(PlatformUI.getWorkbench()::close);
            thread.join(TimeUnit.MINUTES.toMillis(1));
          };
      context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL).put(Desktop.class, exit);
      Ui.poll(
          "the workbench",
          () -> PlatformUI.isWorkbenchRunning() && !PlatformUI.getWorkbench().isStarting());
    }
    Ui.await("the first screen", () -> Views.page().getActiveEditor() instanceof WelcomePage);

    Ui.run(Command.RESET_WINDOW::run);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    FileDialogs.dismiss();
    Ui.settle();
    List<String> dialogs = Ui.get(() -> Ui.dialogs().map(Ui::text).toList());
    Ui.run(() -> Ui.dialogs().forEach(Shell::close));
    Ui.run(() -> Views.page().closeAllEditors(false));
    Ui.settle();
    List<IStatus> logged = List.copyOf(ERRORS);
    ERRORS.clear();
    if (!logged.isEmpty()) {
      fail("The platform log has errors: " + logged, logged.get(0).getException());
    }
    assertEquals(List.of(), dialogs, "dialogs left open");
  }
}
