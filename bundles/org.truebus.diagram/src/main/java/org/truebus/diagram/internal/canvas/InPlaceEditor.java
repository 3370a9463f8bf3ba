package org.truebus.diagram.internal.canvas;

import java.util.List;
import java.util.Optional;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Text;
import org.truebus.core.plugin.RefusalException;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Field;

/** A text box on the diagram, for retyping a name or a reading. */
final class InPlaceEditor {
  private static final int WIDTH = 150;

  private final DiagramCanvas canvas;
  private Optional<Text> box = Optional.empty();

  InPlaceEditor(DiagramCanvas canvas) {
    this.canvas = canvas;
  }

  void open(Element element, Field field, Vec at) {
    close();
    Text text = new Text(canvas, SWT.SINGLE | SWT.BORDER);
    box = Optional.of(text);
    String unit = field.unit(element);
    text.setMessage(field.label() + (unit.isEmpty() ? "" : " in " + unit));
    text.setText(field.text(element));
    int height = text.computeSize(WIDTH, SWT.DEFAULT).y;
    Rectangle area = canvas.getClientArea();
    text.setBounds(
        Math.max(0, Math.min(area.width - WIDTH, canvas.view().x(at.x()) - WIDTH / 2)),
        Math.max(0, Math.min(area.height - height, canvas.view().y(at.y()) - height - 12)),
        WIDTH,
        height);
    text.addListener(
        SWT.DefaultSelection,
        event -> {
          if (commit(element, field, text)) {
            close();
            canvas.forceFocus();
          }
        });
    text.addListener(
        SWT.FocusOut,
        event -> {
          if (box.equals(Optional.of(text))) {
            commit(element, field, text);
            close();
          }
        });
    text.addListener(
        SWT.Traverse,
        event -> {
          if (event.detail == SWT.TRAVERSE_ESCAPE) {
            event.doit = false;
            close();
            canvas.forceFocus();
          }
        });
    text.selectAll();
    text.setFocus();
  }

  void close() {
    Optional<Text> open = box;
    box = Optional.empty();
    // GTK still uses a widget after the event in which it loses the focus.
    open.ifPresent(
        text -> {
          text.setVisible(false);
          canvas.getDisplay().asyncExec(text::dispose);
        });
  }

  private boolean commit(Element element, Field field, Text text) {
    try {
      field.enter(canvas.diagram().document(), List.of(element), text.getText());
      return true;
    } catch (RefusalException e) {
      text.setForeground(GcSurface.colour(Colours.BAD));
      canvas.complain(e.getMessage());
      return false;
    }
  }
}
