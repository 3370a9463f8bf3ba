package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.eclipse.jface.dialogs.MessageDialog;
import org.truebus.engine.TrueBus;
import org.truebus.workbench.internal.session.Origin;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.widget.Messages;

/** Saves networks in the native format. Each method says whether the network was saved. */
public final class Saving {
  static final Formats.Kind NATIVE =
      new Formats.Kind("truebus", "TrueBus network", List.of("truebus"));

  private Saving() {}

  public static boolean save(Session session) {
    Origin origin = session.origin();
    Optional<Path> file = origin.nativeFile();
    if (file.isEmpty()) {
      return saveAs(session);
    }
    int answer =
        origin.changedOnDisk()
            ? Messages.ask(
                MessageDialog.WARNING,
                "Save",
                origin.title() + " has been changed on the disk since it was opened.",
                "Save &As…",
                "&Overwrite",
                "Cancel")
            : 1;
    return answer == 1 ? write(session, file.get()) : answer == 0 && saveAs(session);
  }

  public static boolean saveAs(Session session) {
    return FileChooser.toWrite(
            "Save As", session.origin().stem() + Origin.EXTENSION, List.of(NATIVE))
        .filter(target -> write(session, target.file()))
        .isPresent();
  }

  private static boolean write(Session session, Path file) {
    session.document().endPreview();
    try {
      new TrueBus().write(session.cases().toSaveAs(file), file, NATIVE.id());
    } catch (IOException | RuntimeException e) {
      Messages.failure("The network was not saved", e);
      return false;
    }
    session.savedAs(Origin.of(file));
    RecentFiles.add(file);
    return true;
  }
}
