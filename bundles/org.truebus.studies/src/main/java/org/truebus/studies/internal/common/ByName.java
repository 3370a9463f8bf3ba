package org.truebus.studies.internal.common;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.study.Request;

/**
 * The text of an option that gives all elements one value, or some their own: 1.1, or 7=1.1,9=2.
 */
final class ByName {
  private static final String ALL = "";

  private final Option<String> option;
  private final Map<String, String> values = new LinkedHashMap<>();

  ByName(Request request, Option<String> option) {
    this.option = option;
    for (String item : Lists.split(request.get(option), ",;")) {
      int sign = item.lastIndexOf('=');
      String name = sign < 0 ? ALL : item.substring(0, sign).strip();
      if (values.put(name, item.substring(sign + 1).strip()) != null) {
        throw new RefusalException(
            "option %s gives %s two values; decimals take a point"
                .formatted(option.key(), sign < 0 ? "all" : name));
      }
    }
  }

  boolean isEmpty() {
    return values.isEmpty();
  }

  /** Refuses a name that is not among the known ones. */
  void requireAmong(Set<String> known, String kind) {
    for (String name : values.keySet()) {
      if (!name.equals(ALL) && !known.contains(name)) {
        throw new RefusalException(
            "option " + option.key() + ": there is no " + kind + " '" + name + "'");
      }
    }
  }

  /** The value for the first of some names that has one, or else the value for all. */
  Optional<String> text(String... names) {
    return Stream.concat(Stream.of(names), Stream.of(ALL))
        .map(values::get)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** The same as a number, which must not be negative; 1 if there is none. */
  double factor(String... names) {
    double factor = text(names).map(text -> Lists.number(option, text)).orElse(1.0);
    if (factor < 0) {
      throw new RefusalException("option " + option.key() + ": a factor cannot be negative");
    }
    return factor;
  }
}
