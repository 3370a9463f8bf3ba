package org.truebus.workbench.internal.widget;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.eclipse.core.runtime.ILog;
import org.eclipse.core.runtime.Platform;
import org.eclipse.jface.dialogs.InputDialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.widgets.Shell;
import org.eclipse.ui.IActionBars;
import org.eclipse.ui.IEditorSite;
import org.eclipse.ui.IViewSite;
import org.eclipse.ui.IWorkbenchPartSite;
import org.eclipse.ui.PlatformUI;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;

/** The dialogs that tell or ask the user something. */
public final class Messages {
  private static final int MOST_LINES = 12;
  private static final int LONGEST_LINE = 400;

  private Messages() {}

  public static Shell shell() {
    return PlatformUI.getWorkbench().getModalDialogShellProvider().getShell();
  }

  /** Explains a failure. Only a fault of the program goes to the log. */
  public static void failure(String title, Throwable failure) {
    ask(MessageDialog.ERROR, title, explain(failure), "OK");
  }

  public static String explain(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof AccessDeniedException) {
      return message + ": permission is denied.";
    } else if (failure instanceof NoSuchFileException) {
      return message + ": there is no such file or folder.";
    } else if (failure instanceof IOException
        || failure instanceof RefusalException
        || failure instanceof PluginException) {
      return message;
    } else if (failure instanceof OutOfMemoryError) {
      return "There is not enough memory. Close other networks, or start with JAVA_OPTS=-Xmx8g.";
    }
    ILog.of(Messages.class).error("Unexpected failure", failure);
    return "This is a fault of the program: "
        + failure
        + "\nThe details are in "
        + Platform.getLogFileLocation();
  }

  /** Shows a message, and returns the index of the button pressed, or -1 for Esc. */
  public static int ask(int kind, String title, String message, String... buttons) {
    List<String> lines =
        message
            .lines()
            .map(
                line -> line.length() > LONGEST_LINE ? line.substring(0, LONGEST_LINE) + "…" : line)
            .toList();
    String shown =
        String.join("\n", lines.subList(0, Math.min(MOST_LINES, lines.size())))
            + (lines.size() > MOST_LINES ? "\n… and " + (lines.size() - MOST_LINES) + " more" : "");
    return new MessageDialog(shell(), title, null, Widgets.literal(shown), kind, 0, buttons).open();
  }

  /** Asks for a name that is not blank and passes a test; empty if the user cancels. */
  public static Optional<String> askName(String title, String proposed, Predicate<String> isFree) {
    InputDialog dialog =
        new InputDialog(
            shell(),
            title,
            "Name",
            proposed,
            text ->
                text.isBlank() ? "" : isFree.test(text.strip()) ? null : "That name is in use.");
    return dialog.open() == InputDialog.OK
        ? Optional.of(dialog.getValue().strip())
        : Optional.empty();
  }

  /** Puts a remark in the status line. */
  public static void status(IWorkbenchPartSite site, String message, boolean error) {
    IActionBars bars =
        site instanceof IEditorSite editor
            ? editor.getActionBars()
            : ((IViewSite) site).getActionBars();
    bars.getStatusLineManager()
        .setErrorMessage(error ? Icons.image("error") : null, error ? message : null);
    if (!error) {
      bars.getStatusLineManager().setMessage(message);
    }
  }
}
