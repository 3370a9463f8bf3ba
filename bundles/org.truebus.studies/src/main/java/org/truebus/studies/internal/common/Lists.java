package org.truebus.studies.internal.common;

import java.util.Arrays;
import java.util.List;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.text.Decimals;

/** The lists that options hold. */
public final class Lists {
  private Lists() {}

  /** The items of a text's lines, without blanks around them and without empty ones. */
  public static List<String> split(String text, String separators) {
    return Arrays.stream(text.split("[\\n" + separators + "]"))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** A finite number within an option's text. */
  public static double number(Option<?> option, String text) {
    double value = Decimals.parse(text.strip());
    if (!Double.isFinite(value)) {
      throw new RefusalException("option " + option.key() + ": '" + text + "' is not a number");
    }
    return value;
  }

  /** Several lists of options as one. */
  @SafeVarargs
  public static List<Option<?>> join(List<? extends Option<?>>... lists) {
    return Arrays.stream(lists).<Option<?>>flatMap(List::stream).toList();
  }
}
