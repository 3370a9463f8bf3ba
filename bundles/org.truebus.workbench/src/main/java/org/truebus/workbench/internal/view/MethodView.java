package org.truebus.workbench.internal.view;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.workbench.internal.file.Formats;
import org.truebus.workbench.internal.run.Method;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.OptionFields;
import org.truebus.workbench.internal.widget.Widgets;

/** Chooses the estimator and the bad-data scheme, with forms made from their declared options. */
public final class MethodView extends SessionView {
  private Form form;
  private Runnable rebuild;

  @Override
  void create(Composite parent) {
    form = new Form(parent, 2);
    Widgets.fill(form.body().getParent());
    rebuild = Widgets.coalesced(parent, () -> refresh(Sessions.active(), Set.of(Change.FILE)));
  }

  @Override
  public void setFocus() {
    form.setFocus();
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    if (changes.contains(Change.FILE)) {
      List<Control> before = List.of(form.body().getChildren());
      int focus =
          before.indexOf(
              Optional.ofNullable(form.body().getDisplay().getFocusControl()).orElse(form.body()));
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
    Method method = session.method();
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
    Plugins plugins = Plugins.installed();
    section(
        "Estimator",
        plugins.estimators(),
        method::estimator,
        method::chooseEstimator,
        Estimator::options,
        method);
    section(
        "Bad-data scheme",
        plugins.badDataSchemes(),
        method::scheme,
        method::chooseScheme,
        BadDataScheme::options,
        method);
    Widgets.heading(form.body(), "General");
    OptionFields.add(form, Method.GENERAL, method.general());
  }

  private <T> void section(
      String title,
      List<Plugin<T>> installed,
      Supplier<Plugin<T>> chosen,
      Consumer<String> choose,
      Function<T, List<Option<?>>> options,
      Method method) {
    Widgets.heading(form.body(), title);
    Combo combo =
        Widgets.across(Widgets.combo(form.body(), installed.stream().map(Plugin::name).toList()));
    combo.addListener(
        SWT.Selection,
        event -> {
          choose.accept(installed.get(combo.getSelectionIndex()).id());
          rebuild.run();
        });
    try {
      Plugin<T> plugin = chosen.get();
      combo.select(installed.indexOf(plugin));
      combo.setToolTipText(Widgets.literal(plugin.description()));
      OptionFields.add(form, options.apply(plugin.create()), method.settingsOf(plugin));
    } catch (RefusalException | PluginException e) {
      Widgets.paragraph(form.body(), e.getMessage()).setForeground(Widgets.colour(Colours.BAD));
    }
  }
}
