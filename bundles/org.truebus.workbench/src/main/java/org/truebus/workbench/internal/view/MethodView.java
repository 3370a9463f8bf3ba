package org.truebus.workbench.internal.view;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.truebus.workbench.internal.file.Formats;
import org.truebus.workbench.internal.run.Method;
import org.truebus.workbench.internal.run.Series;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.MethodFields;
import org.truebus.workbench.internal.widget.Widgets;

/** Chooses the estimator and the bad-data scheme, with forms made from their declared options. */
public final class MethodView extends SessionView {
  private Form form;
  private Runnable rebuild;
  private Optional<Series> shownSeries = Optional.empty();

  @Override
  void create(Composite parent) {
    form = new Form(parent, 2);
    Widgets.fill(form.body().getParent());
    rebuild = Widgets.coalesced(parent, () -> refresh(Sessions.active(), Set.of(Change.METHOD)));
  }

  @Override
  public void setFocus() {
    form.setFocus();
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {

    Optional<Series> series = session.flatMap(Session::series);
    if (changes.contains(Change.METHOD) || !series.equals(shownSeries)) {
      shownSeries = series;
      List<Control> before = List.of(form.body().getChildren());
      int focus =
          before.indexOf(
              Optional.ofNullable(form.body().getDisplay().getFocusControl()).orElse(form.body()));
      if (getSite().getPage().getActivePart() == this) {
        form.body().forceFocus(); // Keys would go nowhere once the field that has them is gone.
      }
      form.clear();
      session.ifPresentOrElse(
          this::fill, () -> Widgets.paragraph(form.body(), "No network is open."));
      form.reflow();
      Stream.of(form.body().getChildren())
          .skip(Math.max(0, focus))
          .limit(focus < 0 ? 0 : 1)
          .forEach(Control::setFocus);
    }
  }

  private void fill(Session session) {
    new CaseFields(form, session.cases()).add();

    session
        .series()
        .ifPresent(
            series -> {
              Widgets.paragraph(
                  form.body(),
                  "Readings come from the series " + series.file().getFileName() + ".");
              Widgets.across(
                  Widgets.link(
                      form.body(),
                      "Options for reading it",
                      () -> session.useSeries(Optional.of(Formats.editOptions(series)))));
              Widgets.across(
                  Widgets.link(
                      form.body(),
                      "Use the meters' own readings",
                      () -> session.useSeries(Optional.empty())));
            });
    new MethodFields(form, session.method(), rebuild).add(Method.GENERAL);
  }
}
