package org.truebus.workbench.internal.editor;

import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.ui.IEditorPart;
import org.eclipse.ui.ISaveablePart2;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.diagram.internal.canvas.LegendStrip;
import org.truebus.diagram.internal.canvas.Minimap;
import org.truebus.diagram.internal.canvas.Palette;
import org.truebus.workbench.internal.command.ElementMenu;
import org.truebus.workbench.internal.file.Recovery;
import org.truebus.workbench.internal.file.Saving;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.page.Page;
import org.truebus.workbench.internal.session.Descriptions;
import org.truebus.workbench.internal.session.Runs;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** The one-line editor: palette, diagram and legend, under the verdict of the latest run. */
public final class NetworkEditor extends Page implements ISaveablePart2 {
  private DiagramCanvas canvas;
  private String remark = "";

  @Override
  public <T> T getAdapter(Class<T> type) {
    return type == DiagramCanvas.class ? type.cast(canvas) : super.getAdapter(type);
  }

  @Override
  public void createPartControl(Composite parent) {
    Session session = session();
    Composite root = Widgets.flush(parent, 1);
    new VerdictBar(root, session);
    Composite middle = Widgets.fill(Widgets.flush(root, 2));
    Palette palette = new Palette(middle);
    GridDataFactory.fillDefaults().grab(false, true).applyTo(palette);
    Composite sheet = Widgets.fill(Widgets.flush(middle, 1));
    canvas =
        Widgets.fill(new DiagramCanvas(sheet, session.diagram(), new Descriptions(session)::tip));
    GridDataFactory.fillDefaults().applyTo(new LegendStrip(sheet, canvas));
    new TimeSlider(root, session);
    new LiveBar(root, session);
    new Minimap(canvas);
    palette.serve(canvas);
    session
        .diagram()
        .onFlag(element -> root.getDisplay().asyncExec(() -> Runs.explain(session, element)));
    new DiagramEdits(session, canvas::mouse).attachTo(canvas);
    ElementMenu.attach(canvas);
    canvas.onChange(this::remark);
    canvas.onComplaint(message -> Messages.status(getSite(), message, true));
    session.onReveal(close -> (close ? Editors.canvas(session) : canvas).revealSelection(close));
    session.addListener(this::changed);
    setPartName(session.origin().title());
    Recovery.protect(session, root);
    root.addListener(SWT.Dispose, event -> session.close());
  }

  private void changed(Change change) {
    if (change == Change.RESULTS || change == Change.HIGHLIGHTS) {
      canvas.refresh();
    } else if (change == Change.MODEL || change == Change.FILE || change == Change.SETTINGS) {
      setPartName(session().origin().title());
      firePropertyChange(IEditorPart.PROP_DIRTY);
    }
    repeatRemark();
  }

  /** Eclipse empties the status line whenever a view opens or a task ends. */
  private void repeatRemark() {
    remark = "";
    Widgets.coalesced(canvas, this::remark).run();
  }

  private void remark() {
    String next = Math.round(100 * canvas.view().zoom()) + "%   ·   " + canvas.tool().hint();
    if (!next.equals(remark)) {
      remark = next;
      Messages.status(getSite(), next, false);
    }
  }

  @Override
  public void setFocus() {
    canvas.forceFocus();
    repeatRemark();
  }

  @Override
  public boolean isDirty() {
    return session().isDirty();
  }

  @Override
  public void doSave(IProgressMonitor monitor) {
    monitor.setCanceled(!Saving.save(session()));
  }

  @Override
  public int promptToSaveOnClose() {
    int answer =
        Messages.ask(
            MessageDialog.QUESTION,
            "Unsaved Changes",
            "Save the changes to " + session().origin().title() + "?",
            "&Save",
            "&Don't Save",
            "Cancel");
    // Saving here lets a failed or cancelled save keep the editor open.
    return answer == 1 || answer == 0 && Saving.save(session()) ? NO : CANCEL;
  }
}
