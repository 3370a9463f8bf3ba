package org.truebus.workbench.internal.app;

import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.ActionContributionItem;
import org.eclipse.jface.action.ICoolBarManager;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;
import org.eclipse.jface.action.Separator;
import org.eclipse.jface.action.ToolBarContributionItem;
import org.eclipse.jface.action.ToolBarManager;
import org.eclipse.swt.SWT;
import org.eclipse.ui.IWorkbenchWindow;
import org.eclipse.ui.PlatformUI;
import org.eclipse.ui.application.ActionBarAdvisor;
import org.eclipse.ui.application.IActionBarConfigurer;
import org.truebus.workbench.internal.command.Command;
import org.truebus.workbench.internal.command.Navigation;
import org.truebus.workbench.internal.file.Example;
import org.truebus.workbench.internal.file.Opening;
import org.truebus.workbench.internal.file.RecentFiles;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.session.Views;
import org.truebus.workbench.internal.widget.Actions;
import org.truebus.workbench.internal.widget.Widgets;

/** The menu bar and the tool bar. */
final class Menus extends ActionBarAdvisor {
  Menus(IActionBarConfigurer configurer) {
    super(configurer);
  }

  @Override
  protected void makeActions(IWorkbenchWindow window) {
    Stream.of(Command.values())
        .map(Command::action)
        .filter(action -> action.getActionDefinitionId() != null)
        .forEach(this::register);
    Sessions.follow(window.getShell(), change -> Command.updateAll());
    Command.updateAll();
  }

  @Override
  protected void fillMenuBar(IMenuManager bar) {
    bar.add(fileMenu());
    bar.add(
        menu(
            "&Edit",
            List.of(
                List.of(Command.UNDO, Command.REDO),
                List.of(
                    Command.CUT, Command.COPY, Command.PASTE, Command.DELETE, Command.SELECT_ALL),
                List.of(Command.RENAME, Command.FIND))));
    MenuManager diagram =
        menu(
            "&Diagram",
            List.of(
                List.of(Command.ZOOM_IN, Command.ZOOM_OUT, Command.FIT, Command.ACTUAL_SIZE),
                List.of(Command.LAYOUT, Command.ROTATE, Command.STRAIGHTEN),
                List.of(
                    Command.SNAP,
                    Command.SHOW_METERS,
                    Command.SHOW_BREAKERS,
                    Command.SHOW_VOLTAGES,
                    Command.SHOW_FLOWS,
                    Command.SHOW_POWERS),
                List.of(Command.SHOW_KILOVOLTS, Command.SHOW_BOTH_ENDS, Command.SHOW_READINGS),
                List.of(Command.SHOW_MINIMAP)));
    diagram.add(Navigation.layers());
    diagram.add(Navigation.colours());
    bar.add(diagram);
    bar.add(
        menu(
            "&Go",
            List.of(
                List.of(Command.BACK, Command.FORWARD),
                List.of(Command.DRAWING, Command.OVERVIEW, Command.STATION, Command.OTHER_END))));
    bar.add(
        menu(
            "&Run",
            List.of(
                List.of(Command.ESTIMATE, Command.CHECK, Command.LOAD_FLOW, Command.STUDY),
                List.of(
                    Command.COMPARE, Command.STOP, Command.ADD_SUGGESTED, Command.CLEAR_RESULTS))));
    bar.add(
        menu(
            "&Service",
            List.of(
                List.of(Command.CONNECT, Command.DISCONNECT),
                List.of(Command.PAUSE, Command.STEP_BACK, Command.STEP_FORWARD, Command.GO_TO_TIME),
                List.of(Command.ALARMS))));
    bar.add(windowMenu());
    bar.add(menu("&Help", List.of(List.of(Command.WELCOME, Command.KEYS, Command.ABOUT))));
  }

  private static MenuManager fileMenu() {
    MenuManager file =
        menu(
            "&File",
            List.of(List.of(Command.NEW, Command.OPEN, Command.OPEN_FOLDER, Command.CONNECT)));
    file.add(
        Actions.changingMenu(
            "Open &Recent",
            menu -> {
              RecentFiles.list()
                  .forEach(
                      path ->
                          menu.add(
                              Actions.of(
                                  Widgets.literal(path.toString()) + "@",
                                  () -> Opening.open(path))));
            }));
    file.add(
        Actions.changingMenu(
            "Open &Example",
            menu ->
                Example.installed()
                    .forEach(
                        example ->
                            menu.add(Actions.of(example.title(), () -> Opening.open(example))))));
    Command.addTo(
        file,
        List.of(
            List.of(Command.IMPORT_METERS, Command.IMPORT_HISTORY, Command.READ_OPTIONS),
            List.of(Command.SAVE, Command.SAVE_AS)));
    file.add(
        menu(
            "Ex&port",
            List.of(
                List.of(
                    Command.EXPORT_NETWORK,
                    Command.EXPORT_SOLVED_CASE,
                    Command.EXPORT_SVG,
                    Command.EXPORT_PDF,
                    Command.EXPORT_PNG,
                    Command.EXPORT_TABLES,
                    Command.EXPORT_REPORT))));
    Command.addTo(file, List.of(List.of(Command.PRINT), List.of(Command.CLOSE, Command.EXIT)));
    return file;
  }

  private static MenuManager windowMenu() {
    MenuManager window = new MenuManager("&Window");
    for (String id : Views.all()) {
      var view = PlatformUI.getWorkbench().getViewRegistry().find(id);
      Action show = Actions.of(view.getLabel(), () -> Views.activate(id));
      show.setImageDescriptor(view.getImageDescriptor());
      window.add(show);
    }
    Command.addTo(window, List.of(List.of(Command.MAXIMIZE, Command.RESET_WINDOW)));
    return window;
  }

  private static MenuManager menu(String title, List<List<Command>> groups) {
    MenuManager menu = new MenuManager(title);
    Command.addTo(menu, groups);
    return menu;
  }

  @Override
  protected void fillCoolBar(ICoolBarManager bar) {
    ToolBarManager tools = new ToolBarManager(SWT.FLAT | SWT.RIGHT);
    Command.addTo(
        tools,
        List.of(
            List.of(Command.NEW, Command.OPEN, Command.SAVE),
            List.of(Command.UNDO, Command.REDO, Command.DELETE),
            List.of(Command.ZOOM_IN, Command.ZOOM_OUT, Command.FIT, Command.FIND, Command.LAYOUT)));
    tools.add(new Separator());
    for (Command run : List.of(Command.ESTIMATE, Command.CHECK, Command.LOAD_FLOW, Command.STUDY)) {
      ActionContributionItem item = new ActionContributionItem(run.action());
      item.setMode(ActionContributionItem.MODE_FORCE_TEXT);
      tools.add(item);
    }
    Command.addTo(
        tools,
        List.of(
            List.of(
                Command.BACK,
                Command.FORWARD,
                Command.DRAWING,
                Command.OVERVIEW,
                Command.STATION)));
    bar.add(new ToolBarContributionItem(tools, Views.PREFIX + "tools"));
  }
}
