package org.truebus.workbench.internal.study;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Text;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Studies;
import org.truebus.study.Study.FileOption;
import org.truebus.workbench.internal.file.FileChooser;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.OptionFields;
import org.truebus.workbench.internal.widget.Widgets;

/** Chooses a study, its files and its options, from what the study declares. */
final class StudyForm {
  private final Form form;
  private final Map<String, Map<String, String>> settings = new HashMap<>();
  private final Map<String, String> files = new HashMap<>();
  private InstalledStudy study = Studies.all().get(0);

  /** Makes a form that proposes a folder to the studies that write into one. */
  StudyForm(Composite parent, Path folder) {
    Studies.all().stream()
        .flatMap(each -> each.files().stream())
        .filter(file -> file.kind() == FileOption.Kind.FOLDER)
        .forEach(file -> propose(file.key(), folder));
    form = new Form(parent, 2);
    Widgets.fill(form.body().getParent());
    fill();
  }

  InstalledStudy study() {
    return study;
  }

  void choose(InstalledStudy chosen) {
    study = chosen;
    fill();
  }

  Settings settings() {
    return study.withCurves(new Settings(given()));
  }

  /** The files that the chosen study takes, and that have been named. */
  Map<String, Path> files() {
    try {
      return study.files().stream()
          .map(FileOption::key)
          .filter(key -> !files.getOrDefault(key, "").isBlank())
          .collect(Collectors.toMap(key -> key, key -> Path.of(files.get(key).strip())));
    } catch (InvalidPathException e) {
      throw new RefusalException("That is not the name of a file: " + e.getInput(), e);
    }
  }

  /** Names a file for the studies that take one under this key. */
  void propose(String key, Path file) {
    files.put(key, file.toString());
  }

  void withdraw(String key) {
    files.remove(key);
  }

  private Map<String, String> given() {
    return settings.computeIfAbsent(study.id(), id -> new HashMap<>());
  }

  private void fill() {
    form.clear();
    Widgets.paragraph(form.body(), study.description());
    study.files().forEach(this::addFile);
    for (Option<?> option : study.options()) {
      switch (option.key()) {
        case "estimators" -> addPlugins("Estimators", option, Plugins.installed().estimators());
        case "schemes" ->
            addPlugins("Bad-data schemes", option, Plugins.installed().badDataSchemes());
        case "estimator" -> addField(oneOf(option, Plugins.installed().estimators()));
        case "bad-data" -> addField(oneOf(option, Plugins.installed().badDataSchemes()));
        default -> addField(option);
      }
    }
    form.reflow();
  }

  private void addField(Option<?> option) {
    OptionFields.add(form, List.of(option), given());
    Widgets.note(form.body(), option.description());
  }

  /** Turns an option that takes the id of a plug-in into a choice. */
  private static Option<String> oneOf(Option<?> option, List<? extends Plugin<?>> installed) {
    List<String> ids =
        Stream.concat(Stream.of(option.defaultText()), installed.stream().map(Plugin::id))
            .distinct()
            .toList();
    return Option.choice(option.key(), ids, option.description());
  }

  private void addFile(FileOption option) {
    boolean folder = option.kind() == FileOption.Kind.FOLDER;
    String title = folder ? "Output folder" : OptionFields.title(option.key()) + " file";
    Widgets.label(form.body(), title);
    Composite row = Widgets.stretch(Widgets.flush(form.body(), 2));
    Text path = Widgets.stretch(new Text(row, SWT.BORDER));
    path.setMessage(option.required() ? "required" : "optional");
    path.setText(files.getOrDefault(option.key(), ""));
    path.setSelection(path.getCharCount()); // The end of a path tells most.
    path.addListener(SWT.Modify, event -> files.put(option.key(), path.getText()));
    Widgets.button(
            row,
            "…",
            () ->
                (folder ? FileChooser.folder(title) : FileChooser.toRead(title))
                    .ifPresent(file -> path.setText(file.toString())))
        .setToolTipText("Browse");
    Widgets.note(form.body(), option.description());
  }

  private void addPlugins(String title, Option<?> option, List<? extends Plugin<?>> installed) {
    Widgets.heading(form.body(), title);
    Set<String> chosen =
        new LinkedHashSet<>(
            List.of(given().getOrDefault(option.key(), option.defaultText()).split("\\s*,\\s*")));
    chosen.retainAll(installed.stream().map(Plugin::id).toList());
    given().put(option.key(), String.join(",", chosen));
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
            given().put(option.key(), String.join(",", chosen));
          });
    }
  }
}
