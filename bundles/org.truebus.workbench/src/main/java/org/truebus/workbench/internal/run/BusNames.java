package org.truebus.workbench.internal.run;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.model.edit.internal.Parts;

/** Adds the names on the diagram to the engine's sentences, which know buses only by their ids. */
record BusNames(Snapshot snapshot) {
  private static final String ID = "[^\\s,;:()]*[^\\s,;:().]";
  private static final Pattern ONE_ID = Pattern.compile(ID);
  private static final Pattern BUSES =
      Pattern.compile(
          "(?<=\\b[Bb]us )%1$s(?: to (?!bus )%1$s)?|(?<=\\b[Bb]uses )%1$s(?:, %1$s)*(?: and %1$s(?! more)\\b)?"
              .formatted(ID));

  String in(String sentence) {
    return BUSES
        .matcher(sentence)
        .replaceAll(
            list ->
                Matcher.quoteReplacement(
                    ONE_ID
                        .matcher(list.group())
                        .replaceAll(id -> Matcher.quoteReplacement(named(id.group())))));
  }

  private String named(String id) {
    return snapshot.find(Subject.BUS, id).stream()
        .map(Parts::caption)
        .filter(name -> !name.equals(id))
        .map(name -> id + " (" + name + ")")
        .findFirst()
        .orElse(id);
  }
}
