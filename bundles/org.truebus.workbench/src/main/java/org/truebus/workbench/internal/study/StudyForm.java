package org.truebus.workbench.internal.study;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Text;
import org.truebus.core.plugin.Option;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Request;
import org.truebus.study.Study.FileOption;
import org.truebus.workbench.internal.file.FileChooser;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.study.Inputs.Source;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.MethodFields;
import org.truebus.workbench.internal.widget.OptionFields;
import org.truebus.workbench.internal.widget.Widgets;

/** The fields of a study, made from what it declares. */
final class StudyForm {
  private final Form form;
  private final Session session;
  private final Inputs inputs;
  private final Runnable refill;
  private InstalledStudy study;

  StudyForm(Composite parent, Session session, Inputs inputs, InstalledStudy first) {
    this.session = session;
    this.inputs = inputs;
    form = new Form(parent, 2);
    Widgets.fill(form.body().getParent());
    refill = Widgets.coalesced(form.body(), this::fill);
    study = first;
    fill();
  }

  InstalledStudy study() {
    return study;
  }

  void choose(InstalledStudy chosen) {
    study = chosen;
    fill();
    form.reveal(form.body().getChildren()[0]);
  }

  /** Makes the fields anew, with the values as they stand. */
  void fill() {
    form.clear();
    Widgets.paragraph(form.body(), study.description());
    if (study.takesSeries()) {
      addSource();
    }
    if (inputs.source(study) == Source.FILES) {
      addFields(key -> Inputs.isOfFiles(study, key));
    }
    List<String> ofEstimate =
        study.takesEstimateOptions()
            ? EstimateOptions.options().stream().map(Option::key).toList()
            : List.of();
    addFields(key -> !Inputs.isOfFiles(study, key) && !ofEstimate.contains(key));
    if (study.takesEstimateOptions()
        && (!study.takesSeries() || inputs.source(study) != Source.NONE)) {
      new MethodFields(form, session.method(), refill).add(EstimateOptions.GENERAL);
    }
    form.reflow();
  }

  private void addSource() {
    List<Source> sources = inputs.sourcesOf(study);
    Widgets.label(form.body(), "Measurements");
    Combo combo = Widgets.combo(form.body(), sources.stream().map(this::name).toList());
    combo.select(sources.indexOf(inputs.source(study)));
    combo.addListener(
        SWT.Selection,
        event -> {
          inputs.choose(sources.get(combo.getSelectionIndex()));
          refill.run();
        });
  }

  private String name(Source source) {
    return switch (source) {
      case NETWORK ->
          session
              .series()
              .map(series -> "Series " + series.file().getFileName())
              .orElse("The network's own");
      case UP_TO_SHOWN -> "Series up to " + inputs.timeOnShow().orElseThrow();
      case FILES -> "From other files";
      case NONE -> "None";
    };
  }

  private void addFields(Predicate<String> wanted) {
    study.files().stream().filter(file -> wanted.test(file.key())).forEach(this::addFile);
    study.options().stream().filter(option -> wanted.test(option.key())).forEach(this::addOption);
  }

  /** An option that takes the ids of plug-ins offers those that are installed. */
  private void addOption(Option<?> option) {
    Plugins plugins = Plugins.installed();
    switch (option.key() + " " + option.valueName()) {
      case "estimators IDS" -> addPlugins("Estimators", option, plugins.estimators());
      case "schemes IDS" -> addPlugins("Bad-data schemes", option, plugins.badDataSchemes());
      case "estimator ID" -> addField(oneOf(option, plugins.estimators()));
      case "bad-data ID" -> addField(oneOf(option, plugins.badDataSchemes()));
      default -> addField(option);
    }
  }

  private void addField(Option<?> option) {
    OptionFields.add(form, List.of(option), inputs.optionsOf(study));
    String lines = option.isRepeatable() ? ". One to a line" : "";
    Widgets.note(form.body(), option.description().replaceFirst("\\.$", "") + lines);
  }

  private static Option<String> oneOf(Option<?> option, List<? extends Plugin<?>> installed) {
    List<String> ids =
        Stream.concat(Stream.of(option.defaultText()), installed.stream().map(Plugin::id))
            .distinct()
            .toList();
    return Option.choice(option.key(), ids, option.description());
  }

  private void addFile(FileOption option) {
    Map<String, String> names = inputs.filesOf(study);
    String title =
        switch (option.key()) {
          case Request.METERS -> "Meter file";
          case "out" -> "Output folder";
          default -> OptionFields.title(option.key());
        };
    Widgets.label(form.body(), title);
    Composite row = Widgets.stretch(Widgets.flush(form.body(), 2));
    Text path = Widgets.stretch(new Text(row, SWT.BORDER));
    path.setMessage(option.required() ? "required" : "optional");
    path.setText(names.getOrDefault(option.key(), ""));
    path.setSelection(path.getCharCount()); // The end of a path tells most.
    path.addListener(
        SWT.Modify,
        event ->
            names.compute(
                option.key(),
                (key, old) -> path.getText().isBlank() ? null : path.getText().strip()));
    Widgets.button(
            row,
            "…",
            () -> browse(option.kind(), title).ifPresent(file -> path.setText(file.toString())))
        .setToolTipText("Browse");
    Widgets.note(form.body(), option.description());
  }

  private static Optional<Path> browse(FileOption.Kind kind, String title) {
    return switch (kind) {
      case INPUT -> FileChooser.toRead(title);
      case OUTPUT -> FileChooser.toName(title);
      case FOLDER -> FileChooser.folder(title);
    };
  }

  private void addPlugins(String title, Option<?> option, List<? extends Plugin<?>> installed) {
    Map<String, String> given = inputs.optionsOf(study);
    Widgets.heading(form.body(), title);
    Set<String> chosen =
        new LinkedHashSet<>(
            List.of(given.getOrDefault(option.key(), option.defaultText()).split("\\s*,\\s*")));
    chosen.retainAll(installed.stream().map(Plugin::id).toList());
    given.put(option.key(), String.join(",", chosen));
    for (Plugin<?> plugin : installed) {
      Button box = Widgets.across(new Button(form.body(), SWT.CHECK));
      box.setText(Widgets.literal(plugin.name()));
      box.setToolTipText(Widgets.literal(plugin.id() + ": " + plugin.description()));
      box.setSelection(chosen.contains(plugin.id()));
      box.addListener(
          SWT.Selection,
          event -> {
            if (!chosen.remove(plugin.id())) {
              chosen.add(plugin.id());
            }
            given.put(option.key(), String.join(",", chosen));
          });
    }
  }
}
