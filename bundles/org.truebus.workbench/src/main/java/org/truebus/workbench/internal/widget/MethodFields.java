package org.truebus.workbench.internal.widget;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Text;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.workbench.internal.run.Method;

/**
 * The fields that choose an estimator, a bad-data scheme and their options.
 *
 * @param rebuild fills the form anew, once another plug-in is chosen
 */
public record MethodFields(Form form, Method method, Runnable rebuild) {
  public void add(List<Option<?>> general) {
    Plugins plugins = Plugins.installed();
    int first = form.body().getChildren().length;
    section(
        "Estimator",
        plugins.estimators(),
        method::estimator,
        method::chooseEstimator,
        Estimator::options);
    section(
        "Bad-data scheme",
        plugins.badDataSchemes(),
        method::scheme,
        method::chooseScheme,
        BadDataScheme::options);
    Widgets.heading(form.body(), "General");
    OptionFields.add(form, general, method.general());
    Stream.of(form.body().getChildren())
        .skip(first)
        .forEach(
            field ->
                field.addListener(
                    field instanceof Text ? SWT.Modify : SWT.Selection, event -> method.edited()));
  }

  private <T> void section(
      String title,
      List<Plugin<T>> installed,
      Supplier<Plugin<T>> chosen,
      Consumer<String> choose,
      Function<T, List<Option<?>>> options) {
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
