package org.truebus.workbench.internal.widget;

import java.util.Optional;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Text;

/** What the Edit menu does while a control has the keyboard. */
public interface EditTarget {
  void copy();

  void selectAll();

  default void paste() {
    // Results cannot be changed.
  }

  default void delete() {
    // Results cannot be changed.
  }

  default void cut() {
    copy();
    delete();
  }

  default void attachTo(Control control) {
    control.setData(EditTarget.class.getName(), this);
  }

  /** The target of the control that has the keyboard, if it has one. */
  static Optional<EditTarget> focused() {
    Control focus = Display.getCurrent().getFocusControl();
    if (focus instanceof Text text) {
      return Optional.of(new Typing(text));
    }
    return Optional.ofNullable(focus)
        .map(control -> (EditTarget) control.getData(EditTarget.class.getName()));
  }

  /** The Edit menu in a text box. */
  record Typing(Text text) implements EditTarget {
    @Override
    public void copy() {
      text.copy();
    }

    @Override
    public void selectAll() {
      text.selectAll();
    }

    @Override
    public void paste() {
      text.paste();
    }

    @Override
    public void delete() {
      text.insert("");
    }
  }
}
