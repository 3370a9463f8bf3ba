package org.truebus.report;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.io.Format;
import org.truebus.io.MeterReader;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Page;

/** What the installed plug-ins declare. Each is loaded, so that a broken one comes to light. */
public final class PluginReport {
  private static final String INDENT = "      ";

  private final List<String> problems;
  private final List<Section> sections = new ArrayList<>();

  private record Section(String key, String title, List<Entry> entries, boolean optionsInText) {
    Section(String key, String title, List<Entry> entries) {
      this(key, title, entries, true);
    }
  }

  private record Entry(Plugin<?> plugin, List<Option<?>> options, List<Trait> traits) {}

  private record Trait(String key, String label, List<String> values) {}

  public PluginReport(Plugins plugins) {
    problems = new ArrayList<>(plugins.problems());
    List<Entry> estimators =
        load(plugins.estimators(), (plugin, it) -> method(plugin, it.options(), it.meterTypes()));
    List<Entry> schemes =
        load(
            plugins.badDataSchemes(),
            (plugin, it) -> method(plugin, it.options(), it.meterTypes()));
    List<Entry> diagnostics =
        load(plugins.diagnostics(), (plugin, it) -> new Entry(plugin, List.of(), List.of()));
    List<Entry> formats = load(plugins.formats(), PluginReport::format);
    List<Entry> sources =
        load(plugins.sources(), (plugin, it) -> new Entry(plugin, it.options(), List.of()));
    sections.addAll(
        List.of(
            new Section("estimators", "Estimators (--estimator ID, --set KEY=VALUE)", estimators),
            new Section(
                "badDataSchemes", "Bad-data schemes (--bad-data ID, --set KEY=VALUE)", schemes),
            new Section(
                "diagnostics",
                "Diagnostics (all are asked; --trust-model leaves the model alone)",
                diagnostics),
            new Section("formats", "Formats (--format ID, --format-option KEY=VALUE)", formats),
            new Section(
                "sources", "Live sources (--source NAME=ID://HOST:PORT?KEY=VALUE)", sources)));
  }

  /**
   * Adds plug-ins that are commands. Each has a help of its own, so only JSON has their options.
   */
  public <T> void add(
      String key,
      String title,
      List<Plugin<T>> plugins,
      Function<Plugin<T>, List<Option<?>>> options) {
    sections.add(
        new Section(
            key,
            title,
            load(plugins, (plugin, it) -> new Entry(plugin, options.apply(plugin), List.of())),
            false));
  }

  private <T> List<Entry> load(List<Plugin<T>> plugins, BiFunction<Plugin<T>, T, Entry> describe) {
    List<Entry> entries = new ArrayList<>();
    for (Plugin<T> plugin : plugins) {
      try {
        entries.add(describe.apply(plugin, plugin.create()));
      } catch (PluginException e) {
        problems.add(e.getMessage());
      }
    }
    return entries;
  }

  private static Entry method(Plugin<?> plugin, List<Option<?>> options, Set<MeterType> types) {
    List<String> codes = types.stream().sorted().map(MeterType::code).toList();
    return new Entry(
        plugin, List.copyOf(options), List.of(new Trait("meterTypes", "Meters", codes)));
  }

  private static Entry format(Plugin<Format> plugin, Format format) {
    List<String> abilities = new ArrayList<>();
    if (format instanceof NetworkReader) {
      abilities.add("read networks");
    }
    if (format instanceof MeterReader) {
      abilities.add("read meters");
    }
    if (format instanceof NetworkWriter) {
      abilities.add("write");
    }
    Trait endings = new Trait("extensions", "Endings", List.copyOf(format.extensions()));
    Trait can = new Trait("abilities", "Can", abilities);
    return new Entry(plugin, List.copyOf(format.options()), List.of(endings, can));
  }

  /** Why plug-ins are missing from the lists. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  public void writeJson(OutputStream out) throws IOException {
    JsonLines json = new JsonLines(out);
    json.line(
        () -> {
          for (Section section : sections) {
            json.objects(section.key(), section.entries(), entry -> write(json, entry));
          }
          json.texts("problems", problems);
        });
  }

  private static void write(JsonLines json, Entry entry) throws IOException {
    json.text("id", entry.plugin().id());
    json.text("name", entry.plugin().name());
    json.text("description", entry.plugin().description());
    json.text("bundle", entry.plugin().bundle());
    for (Trait trait : entry.traits()) {
      json.texts(trait.key(), trait.values());
    }
    json.objects(
        "options",
        entry.options(),
        option -> {
          json.text("key", option.key());
          json.text("kind", option.kind().name().toLowerCase(Locale.ROOT));
          json.text("default", option.defaultText());
          json.text("allowed", option.expected());
          json.text("description", option.description());
        });
  }

  public void writeText(OutputStream out) throws IOException {
    Page page = new Page(out);
    for (Section section : sections) {
      page.line(section.title() + (section.entries().isEmpty() ? ": none installed" : ""));
      for (Entry entry : section.entries()) {
        write(page, entry, section.optionsInText() ? entry.options() : List.of());
      }
      page.line("");
    }
    page.flush();
  }

  private static void write(Page page, Entry entry, List<Option<?>> options) throws IOException {
    Plugin<?> plugin = entry.plugin();
    page.heading("  " + plugin.id() + ": " + plugin.name() + " (" + plugin.bundle() + ")");
    StringBuilder about = new StringBuilder(plugin.description());
    for (Trait trait : entry.traits()) {
      if (!trait.values().isEmpty()) {
        about.append(' ').append(trait.label()).append(": ");
        about.append(String.join(", ", trait.values())).append('.');
      }
    }
    page.paragraph(INDENT, INDENT, about.toString().strip());
    for (Option<?> option : options) {
      String start = INDENT + option.key() + "=" + option.defaultText() + "  ";
      page.paragraph(start, INDENT + "    ", option.description() + " (" + option.expected() + ")");
    }
  }
}
