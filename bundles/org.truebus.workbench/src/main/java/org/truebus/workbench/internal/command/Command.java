package org.truebus.workbench.internal.command;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.IContributionManager;
import org.eclipse.jface.action.Separator;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Text;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.commands.ICommandService;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.diagram.internal.canvas.Navigator;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.paint.Picture.Layer;
import org.truebus.diagram.internal.station.Place;
import org.truebus.model.Bus;
import org.truebus.workbench.internal.file.Connecting;
import org.truebus.workbench.internal.file.Exports;
import org.truebus.workbench.internal.file.Formats;
import org.truebus.workbench.internal.file.MeterImport;
import org.truebus.workbench.internal.file.Opening;
import org.truebus.workbench.internal.file.Printing;
import org.truebus.workbench.internal.file.Saving;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.session.Live;
import org.truebus.workbench.internal.session.Runs;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.session.Views;
import org.truebus.workbench.internal.widget.Actions;
import org.truebus.workbench.internal.widget.EditTarget;
import org.truebus.workbench.internal.widget.Icons;

/**
 * All that menus, tool buttons and keys can do. The name of a constant, in camel case, is also the
 * name of its icon and of its command in plugin.xml, if it has them.
 */
public enum Command {
  NEW("&New Network", Opening::create),
  OPEN("&Open…", Opening::choose),
  OPEN_FOLDER("Open &Folder…", Opening::chooseFolder),
  IMPORT_METERS("&Import Meters…", always(), MeterImport::chooseMeters),
  IMPORT_HISTORY("Import &Historian's Readings…", always(), MeterImport::chooseHistory),
  READ_OPTIONS("Options for Rea&ding Files…", Formats::editOptions),
  SAVE("&Save", always(), Saving::save),
  SAVE_AS("Save &As…", always(), Saving::saveAs),
  EXPORT_NETWORK("&Network…", always(), Exports::network),
  EXPORT_SOLVED_CASE(
      "S&olved Case…",
      session ->
          !session.isStale()
              && session.outcome().filter(run -> run.isSolved(session.scan())).isPresent(),
      Exports::solvedCase),
  EXPORT_SVG("Diagram as &SVG…", always(), Exports::svg),
  EXPORT_PDF("Diagram as P&DF…", always(), Exports::pdf),
  PRINT(
      "Prin&t Diagram…",
      always(),
      session -> Printing.print(session.origin().title(), Editors.canvas(session)::toImage)),
  EXPORT_PNG(
      "Diagram as &PNG…",
      always(),
      session -> Exports.png(session.origin().stem(), Editors.canvas(session).toImage())),
  EXPORT_TABLES("Results as &CSV…", session -> session.outcome().isPresent(), Exports::tables),
  EXPORT_REPORT(
      "Estimate as &HTML Report…",
      session -> session.outcome().filter(run -> !run.scans().isEmpty()).isPresent(),
      Exports::report),
  CLOSE("&Close", Editors::closeActive),
  EXIT("E&xit", () -> PlatformUI.getWorkbench().close()),

  UNDO(
      "&Undo",
      session -> session.document().undoLabel().isPresent(),
      session -> session.document().undo()),
  REDO(
      "&Redo",
      session -> session.document().redoLabel().isPresent(),
      session -> session.document().redo()),
  CUT("Cu&t", () -> EditTarget.focused().ifPresent(EditTarget::cut)),
  COPY("&Copy", () -> EditTarget.focused().ifPresent(EditTarget::copy)),
  PASTE("&Paste", () -> EditTarget.focused().ifPresent(EditTarget::paste)),
  DELETE(
      "&Delete",
      session -> !session.selection().isEmpty(),
      session -> EditTarget.focused().ifPresent(EditTarget::delete)),
  SELECT_ALL("Select &All", () -> EditTarget.focused().ifPresent(EditTarget::selectAll)),
  RENAME(
      "Re&name",
      session -> session.selection().single().isPresent(),
      onCanvas(DiagramCanvas::rename)),
  FIND("&Find…", always(), session -> new FindDialog(session).open()),

  BACK("&Back", always(), Navigation.going(Navigator::back)),
  FORWARD("&Forward", always(), Navigation.going(Navigator::forward)),
  DRAWING("&Drawing", always(), Navigation::openDrawing),
  OVERVIEW("&Overview", always(), Navigation.going(way -> way.open(Place.Whole.OVERVIEW))),
  STATION("&Station", session -> !session.selection().isEmpty(), Navigation::openStation),
  OTHER_END("Other &End", session -> Navigation.branch(session).isPresent(), Navigation::otherEnd),
  SHOW_MINIMAP("Show Minima&p", Toggle.of(Layer.MINIMAP)),
  ZOOM_IN("Zoom &In", always(), onCanvas(canvas -> canvas.zoomStep(true))),
  ZOOM_OUT("Zoom &Out", always(), onCanvas(canvas -> canvas.zoomStep(false))),
  FIT("&Fit to Window", always(), onCanvas(DiagramCanvas::fit)),
  ACTUAL_SIZE("&Actual Size", always(), onCanvas(canvas -> canvas.zoomTo(1))),
  LAYOUT("&Lay Out Automatically", always(), onDrawing(Drawing::layOut)),
  ROTATE(
      "&Rotate Busbar",
      session -> !session.selection().of(Bus.class).isEmpty(),
      onDrawing(Drawing::rotate)),
  STRAIGHTEN(
      "Reset &Bends and Positions",
      session -> !session.selection().isEmpty(),
      onDrawing(Drawing::straighten)),
  SNAP("&Snap to Grid", new Toggle(Diagram::isSnapping, Diagram::toggleSnapping)),
  SHOW_METERS("Show &Meters", Toggle.of(Layer.METERS)),
  SHOW_BREAKERS("Show Brea&kers", Toggle.of(Layer.BREAKERS)),
  SHOW_VOLTAGES("Show &Voltages", Toggle.of(Layer.VOLTAGES)),
  SHOW_FLOWS("Show Flo&ws", Toggle.of(Layer.FLOWS)),
  SHOW_POWERS("Show &Generation and Load", Toggle.of(Layer.POWERS)),
  SHOW_KILOVOLTS("Voltages in kV", Toggle.of(Layer.KILOVOLTS)),
  SHOW_BOTH_ENDS("Flows at Both &Ends", Toggle.of(Layer.BOTH_ENDS)),
  SHOW_READINGS("Readings Beside Estimates", Toggle.of(Layer.READINGS)),

  ESTIMATE("&Estimate", always(), inFront(Runs::estimate)),
  CHECK("&Check Meters", always(), inFront(Runs::check)),
  LOAD_FLOW("&Load Flow", always(), inFront(Runs::loadFlow)),
  COMPARE(
      "Com&pare with Previous Run",
      session ->
          session.comparison().isPresent()
              || session.outcome().flatMap(session.runs()::before).isPresent(),
      Runs::toggleComparison),
  STUDY("&Studies", session -> Editors.hasStudies(), Editors::openStudies),
  STOP(
      "S&top",
      session -> session.activity().title().isPresent(),
      session -> session.activity().cancel()),
  ADD_SUGGESTED(
      "&Add Suggested Meters", session -> !session.suggestions().isEmpty(), Runs::addSuggested),
  CLEAR_RESULTS(
      "Clear &Results",
      session -> session.outcome().isPresent(),
      session -> session.show(Optional.empty())),

  CONNECT("Connect to Ser&vice…", Connecting::choose),
  DISCONNECT("&Disconnect", live(any -> true), onLive(Live::disconnect)),
  PAUSE("&Pause or Return to Live", live(any -> true), onLive(Live::pauseOrResume)),
  STEP_BACK("Step &Back", live(it -> it.onShow().isPresent()), onLive(it -> it.step(false))),
  STEP_FORWARD(
      "Step &Forward",
      live(it -> it.onShow().isPresent() && !it.isFollowing()),
      onLive(it -> it.step(true))),
  GO_TO_TIME("Go to &Time…", live(any -> true), onLive(Navigation::goToTime)),
  ALARMS("&Alarms", () -> Views.activate(Views.ALARMS)),

  MAXIMIZE(
      "&Maximize or Restore Pane",
      () -> Views.page().toggleZoom(Views.page().getActivePartReference())),
  RESET_WINDOW("&Reset Panes", () -> Views.page().resetPerspective()),
  PROBLEMS("Problems", () -> Views.activate(Views.PROBLEMS)),
  FINDINGS("Findings", () -> Views.activate(Views.FINDINGS)),
  WELCOME("&Welcome", Editors::openWelcome),
  KEYS("&Mouse and Keys", Help::mouseAndKeys),
  ABOUT("&About", Help::about);

  private final String text;
  private final BooleanSupplier enabled;
  private final Runnable effect;
  private Optional<Toggle> toggle = Optional.empty();
  private Action action;

  private record Toggle(Predicate<Diagram> isOn, Consumer<Diagram> flip) {
    static Toggle of(Layer layer) {
      return new Toggle(diagram -> diagram.isShown(layer), diagram -> diagram.toggle(layer));
    }
  }

  Command(String text, Runnable effect) {
    this.text = text;
    this.effect = effect;
    enabled = () -> true;
  }

  Command(String text, Predicate<Session> applies, Consumer<Session> effect) {
    this.text = text;
    this.effect = () -> Sessions.active().filter(applies).ifPresent(effect);
    enabled = () -> Sessions.active().filter(applies).isPresent();
  }

  Command(String text, Toggle toggle) {
    this(
        text,
        always(),
        onCanvas(
            canvas -> {
              toggle.flip().accept(canvas.diagram());
              canvas.refresh();
            }));
    this.toggle = Optional.of(toggle);
  }

  private static Predicate<Session> always() {
    return session -> true;
  }

  private static Predicate<Session> live(Predicate<Live> applies) {
    return session -> session.live().filter(applies).isPresent();
  }

  private static Consumer<Session> onLive(Consumer<Live> effect) {
    return session -> session.live().ifPresent(effect);
  }

  private static Consumer<Session> inFront(Consumer<Session> effect) {
    return session -> {
      Editors.canvas(session);
      effect.accept(session);
    };
  }

  /** What rearranges the drawing shows it first, so that nothing moves out of sight. */
  private static Consumer<Session> onDrawing(Consumer<Session> effect) {
    return session -> {
      Navigation.openDrawing(session);
      effect.accept(session);
    };
  }

  private static Consumer<Session> onCanvas(Consumer<DiagramCanvas> effect) {
    return session -> effect.accept(Editors.canvas(session));
  }

  /** Adds groups of commands to a menu or a tool bar, with lines between the groups. */
  public static void addTo(IContributionManager menu, List<List<Command>> groups) {
    for (List<Command> group : groups) {
      menu.add(new Separator());
      group.forEach(command -> menu.add(command.action()));
    }
  }

  /** Enables, ticks and names the commands to suit the session in front. */
  public static void updateAll() {
    Optional<Session> session = Sessions.active();
    for (Command command : values()) {
      command.action().setEnabled(command.enabled.getAsBoolean());
      command.toggle.ifPresent(
          toggle ->
              command.action.setChecked(
                  session.map(Session::diagram).filter(toggle.isOn()).isPresent()));
    }
    UNDO.name(session.flatMap(open -> open.document().undoLabel()));
    REDO.name(session.flatMap(open -> open.document().redoLabel()));
  }

  private void name(Optional<String> step) {
    action.setText(text + step.map(label -> " " + label).orElse(""));
    action.setToolTipText(Action.removeMnemonics(action.getText()));
  }

  /** Runs the command, after what is being typed in a field has been entered. */
  public void run() {
    boolean editsText = EnumSet.range(CUT, SELECT_ALL).contains(this);
    if (!editsText && Display.getCurrent().getFocusControl() instanceof Text typing) {
      typing.notifyListeners(SWT.FocusOut, new Event());
    }
    effect.run();
  }

  public Action action() {
    if (action == null) {
      String key =
          Pattern.compile("_(.)")
              .matcher(name().toLowerCase(Locale.ROOT))
              .replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT));
      action = Actions.of(text, this::run);
      action.setId(Views.PREFIX + key);
      action.setToolTipText(Action.removeMnemonics(text));
      Icons.find(key).ifPresent(action::setImageDescriptor);
      if (PlatformUI.getWorkbench()
          .getService(ICommandService.class)
          .getCommand(action.getId())
          .isDefined()) {
        action.setActionDefinitionId(action.getId());
      }
      if (toggle.isPresent()) {
        action.setChecked(false); // Makes it a check box.
      }
    }
    return action;
  }
}
