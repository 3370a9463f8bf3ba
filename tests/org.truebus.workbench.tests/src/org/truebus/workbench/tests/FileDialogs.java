package org.truebus.workbench.tests;

import java.nio.file.Path;

/** Works the system's file dialogs, which are no SWT widgets. */
final class FileDialogs {
  private static final String TITLES = "^(Open|Save As|Import .*|Export .*)$";
  private static final int RETRY_MILLIS = 500;

  private FileDialogs() {}

  static boolean isOpen() {
    return User.send("search", "--onlyvisible", "--name", TITLES) == 0;
  }

  /** Waits for a dialog, and types a path into it. */
  static void choose(Path file) {
    Ui.poll("a file dialog", FileDialogs::isOpen);
    Ui.pause(RETRY_MILLIS);
    press("ctrl+l");
    press("ctrl+a");
    User.send("type", "--delay", "5", "--", file.toString());
    closeWith("Return");
    Ui.settle();
  }

  /** Cancels a dialog that a failed test has left. */
  static void dismiss() {
    closeWith("Escape");
  }

  /** GTK ignores a key while it is still reading the folder. */
  private static void closeWith(String key) {
    Ui.poll(
        "the file dialog to close",
        () -> {
          boolean open = press(key);
          Ui.pause(open ? RETRY_MILLIS : 0);
          return !open;
        });
  }

  private static boolean press(String key) {
    return User.send("search", "--onlyvisible", "--name", TITLES, "windowfocus") == 0
        && User.send("key", key) == 0;
  }
}
