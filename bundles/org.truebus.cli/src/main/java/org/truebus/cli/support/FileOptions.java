package org.truebus.cli.support;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.TrueBus;
import org.truebus.io.Format;
import org.truebus.io.ReadOptions;
import picocli.CommandLine.Option;

/** The options of every command that reads files. */
public final class FileOptions {
  @Option(
      names = "--format",
      order = 900,
      paramLabel = "ID",
      description = "Format of the network. By default its content decides.")
  Optional<String> format = Optional.empty();

  @Option(
      names = "--encoding",
      order = 901,
      paramLabel = "NAME",
      description =
          "Character set of text files, such as windows-1251. By default UTF-8, UTF-16 and windows-1252 are told apart.")
  String encoding = ReadOptions.AUTO;

  @Option(
      names = "--decimal",
      order = 902,
      paramLabel = "MARK",
      description = "Decimal mark in numbers such as 1,234: point or comma.")
  String decimal = ReadOptions.AUTO;

  @Option(
      names = "--date-order",
      order = 903,
      paramLabel = "ORDER",
      description = "Order in dates such as 03/04/2026: dmy, mdy or ymd.")
  String dateOrder = ReadOptions.AUTO;

  @Option(
      names = "--sheet",
      order = 904,
      paramLabel = "NAME",
      description = "Sheet of a workbook. By default, the one with the expected header.")
  String sheet = ReadOptions.AUTO;

  @Option(
      names = "--quality-words",
      order = 905,
      paramLabel = "WORD=QUALITY",
      description = "What a source's own quality words mean, as in Frozen=bad,Entered=suspect.")
  List<String> qualityWords = new ArrayList<>();

  @Option(
      names = "--quality-codes",
      order = 906,
      paramLabel = "SYSTEM",
      description = "System of numeric quality codes: opc-da, opc-ua, iec104 or pi.")
  String qualityCodes = ReadOptions.AUTO;

  @Option(
      names = "--format-option",
      order = 907,
      paramLabel = "KEY=VALUE",
      description = "Any other option that a format declares; see 'truebus plugins'.")
  Map<String, String> others = new HashMap<>();

  /** The files of a command, read with these options. */
  public Inputs inputs(Console console) {
    return inputs(console, console::warn);
  }

  /** The same, for a command that keeps a log of its warnings. */
  public Inputs inputs(Console console, Consumer<String> warnings) {
    Map<String, String> given = new HashMap<>(others);
    give(given, ReadOptions.ENCODING, encoding);
    give(given, ReadOptions.DECIMAL, decimal);
    give(given, ReadOptions.DATE_ORDER, dateOrder);
    give(given, ReadOptions.SHEET, sheet);
    give(given, ReadOptions.QUALITY_CODES, qualityCodes);
    if (!qualityWords.isEmpty()) {
      give(given, ReadOptions.QUALITY_WORDS, String.join(",", qualityWords));
    }
    Settings settings = new Settings(given);
    TrueBus truebus = new TrueBus().withReadOptions(settings).withWarnings(warnings);
    truebus.plugins().problems().forEach(warnings);
    requireDeclared(truebus);
    return new Inputs(truebus, settings, format, console);
  }

  private static void give(
      Map<String, String> given, org.truebus.core.plugin.Option<String> option, String value) {
    if (!value.equals(ReadOptions.AUTO)) {
      given.put(option.key(), option.parse(value));
    }
  }

  private void requireDeclared(TrueBus truebus) {
    for (String key : others.keySet()) {
      if (truebus.plugins().formats().stream().noneMatch(plugin -> declares(plugin, key))) {
        throw new RefusalException("no format has an option '" + key + "'");
      }
    }
  }

  private static boolean declares(Plugin<Format> plugin, String key) {
    try {
      return plugin.create().options().stream().anyMatch(option -> option.key().equals(key));
    } catch (PluginException e) {
      return false; // It is reported when a file is read.
    }
  }
}
