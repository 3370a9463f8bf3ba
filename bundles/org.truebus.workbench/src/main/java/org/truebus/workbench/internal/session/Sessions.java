package org.truebus.workbench.internal.session;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Widget;

/** The session that the views and menus follow: that of the editor in front. */
public final class Sessions {
  private static final List<Consumer<Session.Change>> LISTENERS = new CopyOnWriteArrayList<>();
  private static final Consumer<Session.Change> RELAY =
      change -> LISTENERS.forEach(listener -> listener.accept(change));
  private static Optional<Session> active = Optional.empty();

  private Sessions() {}

  public static Optional<Session> active() {
    return active;
  }

  public static void activate(Optional<Session> session) {
    if (!session.equals(active)) {
      active.ifPresent(old -> old.removeListener(RELAY));
      active = session;
      active.ifPresent(next -> next.addListener(RELAY));
      Stream.of(Session.Change.values()).forEach(RELAY);
    }
  }

  /** Reports changes while a widget lives. A change of session counts as every kind of change. */
  public static void follow(Widget owner, Consumer<Session.Change> listener) {
    LISTENERS.add(listener);
    owner.addListener(SWT.Dispose, event -> LISTENERS.remove(listener));
  }
}
