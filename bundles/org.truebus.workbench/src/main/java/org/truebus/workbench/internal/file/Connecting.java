package org.truebus.workbench.internal.file;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.diagram.internal.layout.AutoLayout;
import org.truebus.model.Network;
import org.truebus.model.validation.Violation;
import org.truebus.workbench.internal.job.Waiting;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.service.Service;
import org.truebus.workbench.internal.session.Live;
import org.truebus.workbench.internal.session.Origin;
import org.truebus.workbench.internal.session.Runs;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.session.Views;

/**
 * Connects a network to a running service: an open one if it is the same, or else the served one.
 */
public final class Connecting {
  private Connecting() {}

  public static void choose() {
    ConnectDialog.ask().ifPresent(Connecting::connect);
  }

  private static void connect(Service.Served served) {
    Service service = served.service();
    Stream.concat(Sessions.active().stream(), Editors.sessions().stream())
        .distinct()
        .filter(session -> fits(session, served))
        .findFirst()
        .or(() -> open(served))
        .ifPresent(
            session -> {
              Runs.snapshot(session, "The live view")
                  .ifPresent(snapshot -> Live.connect(session, service, snapshot));
              Editors.open(session);
              Views.bringToTop(Views.ALARMS);
            });
  }

  /** A network that follows another service, such as a standby, is left to it. */
  private static boolean fits(Session session, Service.Served served) {
    Service service = served.service();
    return session.network().getBuses().size() == served.network().getBuses().size()
        && session.live().stream()
            .allMatch(live -> live.endpoint().address().equals(service.endpoint().address()))
        && session.document().violations().stream().noneMatch(Violation::isError)
        && service.runs(new Snapshot(session.document()).table());
  }

  private static Optional<Session> open(Service.Served served) {
    Network network = served.network();
    String name = Objects.requireNonNullElse(network.getName(), "");
    String title = name.isBlank() ? "Service" : name;
    return Waiting.on(
            "Opening " + title,
            progress -> {
              AutoLayout.complete(network, progress);
              progress.check();
              return network;
            })
        .map(drawn -> new Session(drawn, Origin.unsaved(title)));
  }
}
