package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.eclipse.core.runtime.ILog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Widget;
import org.truebus.core.plugin.Phrases;
import org.truebus.model.Network;
import org.truebus.workbench.internal.session.Origin;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.widget.Messages;

/** Keeps copies of unsaved work, and reopens those that a crashed workbench has left. */
public final class Recovery {
  /** A copy waits for a pause in the editing; longer for a large network, which takes longer. */
  private static final int PAUSE_MILLIS = 1000;

  private static final int ELEMENTS_PER_MILLI = 10;

  /** One thread, so that a copy is never written after its deletion. */
  private static final ExecutorService WRITER = Executors.newSingleThreadExecutor();

  private static Optional<RecoveryStore> store = Optional.empty();

  private final Session session;
  private final String name = UUID.randomUUID().toString();
  private final Runnable timer = this::copy;

  private Recovery(Session session) {
    this.session = session;
  }

  public static void start() {
    try {
      store = Optional.of(new RecoveryStore(folder()));
    } catch (IOException e) {
      Messages.failure("Unsaved work cannot be kept safe from a crash", e);
    }
  }

  /** The folder that holds the copies of every workbench. */
  public static Path folder() {
    return RecentFiles.stateFolder().resolve("recovery");
  }

  /** After an orderly exit, the user has saved or discarded everything. */
  public static void stop() {
    later(RecoveryStore::close);
    finishWriting();
  }

  /** Reopens the work of workbenches that ended without closing it. */
  public static void restore() {
    List<String> titles = new ArrayList<>();
    try {
      for (RecoveryStore.Copy copy :
          store.isEmpty() ? List.<RecoveryStore.Copy>of() : store.get().adoptOrphans()) {
        if (Opening.open(copy.file(), Optional.empty(), copy.origin())) {
          titles.add(copy.origin().title());
          later(open -> open.delete(copy.name())); // The new session has queued a copy of its own.
        } else {
          Messages.ask(
              MessageDialog.WARNING,
              "Recovery",
              "The unsaved work on "
                  + copy.origin().title()
                  + " was not reopened. It is kept in "
                  + store.get().setAside(copy)
                  + ".",
              "OK");
        }
      }
    } catch (IOException e) {
      Messages.failure("Unsaved work was not recovered", e);
    }
    if (!titles.isEmpty()) {
      Messages.ask(
          MessageDialog.INFORMATION,
          "Work Recovered",
          "The workbench was not closed properly. Your unsaved work on "
              + Phrases.listed(titles, titles.size())
              + " is open again.\n\nSave it to keep it, or close it to discard it.",
          "OK");
    }
  }

  /** Keeps a copy of a session whenever it is dirty, for as long as a widget lives. */
  public static void protect(Session session, Widget owner) {
    Recovery recovery = new Recovery(session);
    Display display = owner.getDisplay();
    session.addListener(
        change -> {
          if (change == Change.MODEL || change == Change.FILE || change == Change.SETTINGS) {
            int size =
                session.network().getBranches().size() + session.network().getMeters().size();
            display.timerExec(
                session.isDirty() ? PAUSE_MILLIS + size / ELEMENTS_PER_MILLI : 0, recovery.timer);
          }
        });
    owner.addListener(
        SWT.Dispose,
        event -> {
          display.timerExec(-1, recovery.timer);
          // This never runs if the whole display is going down, which no user has agreed to.
          display.asyncExec(() -> later(open -> open.delete(recovery.name)));
        });
    recovery.copy();
  }

  private void copy() {
    if (session.isDirty()) {
      Network network = session.cases().withSettings();
      Origin origin = session.origin();
      later(open -> open.write(name, network, origin));
    } else {
      later(open -> open.delete(name));
    }
  }

  @FunctionalInterface
  private interface Step {
    void apply(RecoveryStore store) throws IOException;
  }

  private static void later(Step step) {
    store.ifPresent(
        open ->
            WRITER.execute(
                () -> {
                  try {
                    step.apply(open);
                  } catch (IOException e) {
                    ILog.of(Recovery.class).error("The copy of unsaved work is out of date", e);
                  }
                }));
  }

  private static void finishWriting() {
    CompletableFuture.runAsync(() -> {}, WRITER).join();
  }
}
