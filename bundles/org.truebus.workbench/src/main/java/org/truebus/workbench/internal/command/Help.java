package org.truebus.workbench.internal.command;

import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.core.runtime.Platform;
import org.eclipse.swt.widgets.Composite;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.workbench.internal.widget.FormDialog;
import org.truebus.workbench.internal.widget.Product;
import org.truebus.workbench.internal.widget.Widgets;

/** The dialogs of the Help menu. */
final class Help {
  private static final String MOUSE_AND_KEYS =
      """
      Drawing
      Pick a tool|Click it in the palette, or type its letter on the diagram
      Keep the tool|Hold Shift while you click; Esc drops it
      Draw a branch|Drag from bus to bus, or click both, with bends between
      Place a meter|Click a bus, or a branch near one end; then type its reading
      Changing
      Select|Click, or drag a rectangle; Shift or Ctrl adds
      Move|Drag, or use the arrow keys; Shift takes small steps
      Bend a branch|Drag it; double-click a bend to remove it
      Open or close a breaker|Click its square
      Reconnect a branch|Select it, and drag the grip at its end to another bus
      Rename, or retype a reading|Double-click, or press Enter; F2 always renames
      Looking
      Zoom|Turn the wheel, or press + or -; Home fits the network
      Pan|Drag with the middle button, or with Space held
      Open a station|Select something in it, and press F4; F3 shows all stations, Shift+F3 the drawing
      Follow a branch|Select it, and press Ctrl+E; Alt+Left goes back
      Compare two runs|F9 compares with the run before; Runs has them all
      Pause a service's results|F11, and again to return; Ctrl+comma and Ctrl+full stop step
      Correct the model|Click the question mark of a finding
      Tables
      Edit a cell|Double-click it, or start typing; all selected rows change
      Paste from a spreadsheet|Ctrl+V; with a row of headings, rows are matched by id
      """;

  private Help() {}

  static void mouseAndKeys() {
    new FormDialog(
            "Mouse and Keys",
            720,
            form -> {
              for (String line : MOUSE_AND_KEYS.lines().toList()) {
                String[] cells = line.split("\\|");
                if (cells.length == 1) {
                  Widgets.heading(form.body(), line);
                } else {
                  Widgets.label(form.body(), cells[0]).setForeground(Widgets.colour(Colours.QUIET));
                  Widgets.label(form.body(), cells[1]);
                }
              }
            })
        .open();
  }

  static void about() {
    Plugins plugins = Plugins.installed();
    new FormDialog(
            "About " + Product.name(),
            560,
            form -> {
              Composite body = form.body();
              Widgets.heading(
                  body, "TrueBus " + Platform.getProduct().getDefiningBundle().getVersion());
              Widgets.paragraph(
                  body,
                  System.getProperty("truebus.about", "An open power-system state estimator."));
              list(body, "Estimators", plugins.estimators());
              list(body, "Bad-data schemes", plugins.badDataSchemes());
              list(body, "Diagnostics", plugins.diagnostics());
              list(body, "Formats", plugins.formats());
              Widgets.heading(body, "Log");
              Widgets.paragraph(body, Platform.getLogFileLocation().toOSString());
            })
        .open();
  }

  private static void list(Composite body, String title, List<? extends Plugin<?>> plugins) {
    Widgets.heading(body, title);
    Widgets.paragraph(body, plugins.stream().map(Plugin::id).collect(Collectors.joining(", ")));
  }
}
