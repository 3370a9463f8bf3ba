package org.truebus.workbench.internal.command;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.jface.action.Separator;
import org.eclipse.jface.dialogs.InputDialog;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.diagram.internal.canvas.Navigator;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.paint.Colouring;
import org.truebus.diagram.internal.paint.Wording;
import org.truebus.diagram.internal.station.Hidden;
import org.truebus.diagram.internal.station.Place;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.edit.internal.TransformerData;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.service.Times;
import org.truebus.workbench.internal.session.Live;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Actions;
import org.truebus.workbench.internal.widget.Messages;

/** The commands and menus that choose what the diagram shows. */
public final class Navigation {
  private Navigation() {}

  static Consumer<Session> going(Consumer<Navigator> step) {
    return session -> step.accept(Editors.canvas(session).navigator());
  }

  static void openStation(Session session) {
    Editors.canvas(session).navigator().openStation(session.selection().elements().get(0));
  }

  static Optional<Branch> branch(Session session) {
    return session.selection().single().flatMap(Navigator::branchOf);
  }

  static void otherEnd(Session session) {
    branch(session).ifPresent(Editors.canvas(session).navigator()::otherEnd);
  }

  static void openDrawing(Session session) {
    DiagramCanvas canvas = Editors.canvas(session);
    canvas.navigator().open(Place.Whole.DRAWING);
    canvas.revealSelection(false);
  }

  public static MenuManager colours() {
    return Actions.changingMenu(
        "&Colour By",
        menu ->
            Sessions.active()
                .ifPresent(
                    session -> {
                      for (Colouring colouring : Colouring.values()) {
                        menu.add(
                            tick(
                                session,
                                colouring.label(),
                                session.diagram().colouring() == colouring,
                                diagram -> diagram.colourBy(colouring)));
                      }
                    }));
  }

  public static MenuManager layers() {
    return Actions.changingMenu(
        "La&yers", menu -> Sessions.active().ifPresent(session -> fillLayers(menu, session)));
  }

  private static void fillLayers(IMenuManager menu, Session session) {
    Hidden hidden = session.diagram().hidden();
    List<Bus> buses =
        session.network().getBuses().stream()
            .filter(bus -> TransformerData.of(bus).isEmpty())
            .toList();
    menu.add(
        tick(
            session,
            "&All",
            hidden.equals(Hidden.NOTHING),
            diagram -> diagram.hide(Hidden.NOTHING)));
    menu.add(new Separator());
    buses.stream()
        .map(Bus::getBaseKv)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .forEach(
            kv ->
                menu.add(
                    tick(
                        session,
                        kv > 0 ? Wording.rounded(kv, 4) + " kV" : "No base voltage",
                        !hidden.levels().contains(kv),
                        diagram -> diagram.hide(hidden.toggleLevel(kv)))));
    menu.add(new Separator());
    buses.stream()
        .map(Bus::getArea)
        .distinct()
        .sorted()
        .forEach(
            area ->
                menu.add(
                    tick(
                        session,
                        "Area " + area,
                        !hidden.areas().contains(area),
                        diagram -> diagram.hide(hidden.toggleArea(area)))));
  }

  private static Action tick(
      Session session, String text, boolean ticked, Consumer<Diagram> change) {
    Action action =
        Actions.of(
            text,
            () -> {
              change.accept(session.diagram());
              Editors.canvas(session).refresh();
            });
    action.setChecked(ticked);
    return action;
  }

  /** Asks for a time, and shows the service's scan from then. */
  static void goToTime(Live live) {
    String shown =
        live.onShow().map(scan -> Times.readable(scan.result().scan().time())).orElse("");
    InputDialog dialog =
        new InputDialog(
            Messages.shell(),
            "Go to Time",
            "Date and time, in UTC",
            shown,
            text ->
                Times.parse(text).isPresent()
                    ? null
                    : "Write it as 2026-03-10 08:05, or with seconds.");
    if (dialog.open() == InputDialog.OK) {
      live.goTo(Times.parse(dialog.getValue()).orElseThrow());
    }
  }
}
