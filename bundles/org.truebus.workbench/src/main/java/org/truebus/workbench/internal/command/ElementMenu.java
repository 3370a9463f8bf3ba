package org.truebus.workbench.internal.command;

import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.jface.action.Separator;
import org.eclipse.swt.widgets.Control;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.NewElements;
import org.truebus.model.edit.internal.Parts;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.session.Views;
import org.truebus.workbench.internal.widget.Actions;
import org.truebus.workbench.internal.widget.Widgets;

/** The context menu of the selection, on the diagram and in the outline. */
public final class ElementMenu {
  private ElementMenu() {}

  public static void attach(Control control) {
    control.setMenu(
        Actions.changingMenu(
                "", menu -> Sessions.active().ifPresent(session -> fill(menu, session)))
            .createContextMenu(control));
  }

  private static void fill(IMenuManager menu, Session session) {
    if (session.selection().isEmpty()) {
      Command.addTo(
          menu,
          List.of(
              List.of(Command.UNDO, Command.REDO),
              List.of(Command.PASTE, Command.SELECT_ALL, Command.FIND),
              List.of(Command.FIT, Command.LAYOUT),
              List.of(Command.ESTIMATE, Command.CHECK, Command.LOAD_FLOW)));
      return;
    }
    session.selection().single().ifPresent(element -> addParts(menu, session, element));
    addSwitching(
        menu,
        session,
        Branch.class,
        List.of(Literals.BRANCH__FROM_CLOSED, Literals.BRANCH__TO_CLOSED),
        "Close",
        "Open");
    addSwitching(
        menu,
        session,
        Bus.class,
        List.of(Literals.BUS__IN_SERVICE),
        "Put Bus in Service",
        "Take Bus out of Service");
    addSwitching(
        menu,
        session,
        Equipment.class,
        List.of(Literals.EQUIPMENT__IN_SERVICE),
        "Put in Service",
        "Take out of Service");
    addSwitching(
        menu,
        session,
        Meter.class,
        List.of(Literals.METER__ENABLED),
        "Use Reading",
        "Ignore Reading");
    Command.addTo(
        menu,
        List.of(
            List.of(Command.CUT, Command.COPY, Command.PASTE, Command.DELETE),
            session.selection().of(Bus.class).isEmpty()
                ? List.of(Command.RENAME, Command.STRAIGHTEN)
                : List.of(Command.RENAME, Command.ROTATE, Command.STRAIGHTEN)));
    Command.addTo(
        menu,
        List.of(
            Navigation.branch(session).isPresent()
                ? List.of(Command.STATION, Command.OTHER_END)
                : List.of(Command.STATION)));
    menu.add(new Separator());
    menu.add(Actions.of("Pr&operties", () -> Views.activate(Views.PROPERTIES)));
  }

  private static void addParts(IMenuManager menu, Session session, Element element) {
    if (element instanceof Bus bus) {
      menu.add(meters("Add &Meter", session, bus, Optional.empty()));
      for (EClass kind : List.of(Literals.GENERATOR, Literals.LOAD, Literals.SHUNT)) {
        String label = "Add " + kind.getName();
        menu.add(
            Actions.of(
                label,
                () -> session.diagram().add(label, List.of(NewElements.equipment(kind, bus)))));
      }
      menu.add(new Separator());
    } else if (element instanceof Branch branch) {
      for (Element end : Parts.supports(branch)) {
        menu.add(
            meters(
                "Add Meter at Bus " + Widgets.literal(Parts.caption(end)),
                session,
                (Bus) end,
                Optional.of(branch)));
      }
      menu.add(new Separator());
    } else if (element instanceof Meter) {
      menu.add(
          Actions.of(
              "&Edit Reading",
              () -> Editors.canvas(session).editInPlace(element, Literals.METER__VALUE)));
    }
  }

  private static MenuManager meters(
      String title, Session session, Bus bus, Optional<Branch> branch) {
    MenuManager menu = new MenuManager(title);
    for (Tool tool : Tool.values()) {
      tool.meterType()
          .filter(type -> branch.isEmpty() || type != MeterType.V && type != MeterType.VA)
          .ifPresent(
              type ->
                  menu.add(
                      Actions.of(
                          tool.label(),
                          () -> {
                            Meter meter = NewElements.meter(session.network(), type, bus, branch);
                            session.diagram().add("Add Meter", List.of(meter));
                            Editors.canvas(session).editInPlace(meter, Literals.METER__VALUE);
                          })));
    }
    return menu;
  }

  /** Offers to turn the selected elements off, or on if any of them is off. */
  private static void addSwitching(
      IMenuManager menu,
      Session session,
      Class<? extends Element> kind,
      List<EAttribute> flags,
      String on,
      String off) {
    List<? extends Element> elements = session.selection().of(kind);
    if (elements.size() == session.selection().elements().size()) {
      boolean turnOn =
          elements.stream()
              .anyMatch(
                  element -> flags.stream().map(element::eGet).anyMatch(Boolean.FALSE::equals));
      String label = turnOn ? on : off;
      menu.add(
          Actions.of(
              label,
              () -> {
                Edit edit = session.document().edit(label);
                elements.forEach(element -> flags.forEach(flag -> edit.set(element, flag, turnOn)));
                session.document().apply(edit);
              }));
    }
  }
}
