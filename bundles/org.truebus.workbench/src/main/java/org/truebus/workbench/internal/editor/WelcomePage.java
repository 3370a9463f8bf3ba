package org.truebus.workbench.internal.editor;

import java.nio.file.Path;
import java.util.List;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.jface.resource.FontDescriptor;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.workbench.internal.file.Connecting;
import org.truebus.workbench.internal.file.Example;
import org.truebus.workbench.internal.file.Formats;
import org.truebus.workbench.internal.file.Opening;
import org.truebus.workbench.internal.file.RecentFiles;
import org.truebus.workbench.internal.page.Page;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.Product;
import org.truebus.workbench.internal.widget.Widgets;

/** The first screen: ways to start, the examples, and recent files. */
public final class WelcomePage extends Page {
  private Composite body;

  @Override
  public void createPartControl(Composite parent) {
    Form form = new Form(parent, 2);
    body = form.body();
    GridLayoutFactory.fillDefaults()
        .numColumns(2)
        .equalWidth(true)
        .margins(48, 28)
        .spacing(48, 6)
        .applyTo(body);
    Label title = Widgets.across(Widgets.label(body, Product.name()));
    title.setFont(
        JFaceResources.getResources()
            .create(FontDescriptor.createFrom(title.getFont()).setHeight(24).setStyle(SWT.BOLD)));
    title.setForeground(Widgets.colour(Colours.level(161)));
    Widgets.paragraph(
        body,
        "Estimate the state of a power network from its meters, and find the meters that are wrong.");

    Composite examples = column();
    Widgets.heading(examples, "Try an example");
    Example.installed()
        .forEach(
            example ->
                entry(
                    examples, example.title(), example.description(), () -> Opening.open(example)));

    Composite start = column();
    Widgets.heading(start, "Start your own");
    entry(
        start,
        "New network",
        "Draw buses, branches and meters on an empty sheet.",
        Opening::create);
    entry(start, "Open or import a file…", Formats.readable() + ".", Opening::choose);
    entry(
        start,
        "Connect to a service…",
        "Follow a running truebus serve: a live diagram, alarms and past scans.",
        Connecting::choose);
    List<Path> recent = RecentFiles.list();
    if (!recent.isEmpty()) {
      GridDataFactory.swtDefaults().indent(0, 22).applyTo(Widgets.heading(start, "Recent files"));
      recent.forEach(
          file ->
              Widgets.stretch(
                      Widgets.link(
                          start, file.getFileName().toString(), later(() -> Opening.open(file))))
                  .setToolTipText(Widgets.literal(file.toString())));
    }
    form.reflow();
  }

  private Composite column() {
    Composite column = Widgets.grid(body, 1, 0);
    GridDataFactory.fillDefaults()
        .grab(true, false)
        .hint(40, SWT.DEFAULT)
        .indent(0, 24)
        .applyTo(column);
    return column;
  }

  private void entry(Composite column, String title, String description, Runnable action) {
    GridDataFactory.swtDefaults().indent(0, 10).applyTo(Widgets.link(column, title, later(action)));
    Widgets.show(Widgets.paragraph(column, description), !description.isEmpty());
  }

  /** Opening a network closes this page, which must outlive the click on it. */
  private Runnable later(Runnable action) {
    return Widgets.coalesced(body, action);
  }

  @Override
  public void setFocus() {
    body.forceFocus();
  }
}
