package org.truebus.workbench.internal.widget;

import java.util.function.Consumer;
import org.eclipse.jface.dialogs.Dialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;

/** A dialog that shows a form of two columns, and has only a Close button. */
public final class FormDialog extends Dialog {
  private final String title;
  private final int width;
  private final Consumer<Form> content;

  public FormDialog(String title, int width, Consumer<Form> content) {
    super(Messages.shell());
    this.title = title;
    this.width = width;
    this.content = content;
  }

  @Override
  protected boolean isResizable() {
    return true;
  }

  @Override
  protected Control createDialogArea(Composite parent) {
    getShell().setText(title);
    Form form = new Form(parent, 2);
    content.accept(form);
    Composite area = form.body().getParent();
    GridDataFactory.fillDefaults()
        .grab(true, true)
        .hint(width, form.body().computeSize(width, SWT.DEFAULT).y + 8)
        .applyTo(area);
    return area;
  }

  @Override
  protected void createButtonsForButtonBar(Composite parent) {
    createButton(parent, OK, "Close", true);
  }
}
