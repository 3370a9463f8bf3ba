package org.truebus.format.psse.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.truebus.io.text.Decimals;
import org.truebus.io.text.Losses;
import org.truebus.model.Branch;
import org.truebus.model.Element;
import org.truebus.model.Network;

/** The text of a RAW file that is being written, kept by section. */
final class RawLines {
  private static final int RATINGS = 12;

  private final int version;
  private final Losses losses;
  private final Map<Section, StringBuilder> sections = new EnumMap<>(Section.class);

  RawLines(int version, Losses losses) {
    this.version = version;
    this.losses = losses;
  }

  boolean is35() {
    return version >= 35;
  }

  /** Fields that version 33 does not have. */
  List<Object> since35(Object... fields) {
    return is35() ? List.of(fields) : List.of();
  }

  /** The first rating, and as many empty ones as the version has. */
  List<Object> ratings(Branch branch) {
    return List.of(branch.getRating(), Collections.nCopies((is35() ? RATINGS : 3) - 1, 0));
  }

  /** An element's name, as far as a field can hold it. */
  String name(Element element, int length) {
    String name = Objects.requireNonNullElse(element.getName(), "");
    String fitted = fit(name, length);
    if (!fitted.equals(name.strip())) {
      losses.add("the name is shortened, or loses its quotation marks", element);
    }
    return fitted;
  }

  /** Text without what would end a field or a line. */
  static String fit(String text, int length) {
    String plain = text.replaceAll("['\"]", "`").replaceAll("\\p{Cntrl}|\\R", " ").strip();
    return plain.codePointCount(0, plain.length()) > length
        ? plain.substring(0, plain.offsetByCodePoints(0, length))
        : plain;
  }

  /** Adds a line of numbers, texts, flags, and lists of those. */
  void add(Section section, Object... fields) {
    sections
        .computeIfAbsent(section, unused -> new StringBuilder())
        .append(field(List.of(fields)))
        .append('\n');
  }

  private static String field(Object value) {
    if (value instanceof List<?> list) {
      return list.stream()
          .map(RawLines::field)
          .filter(text -> !text.isEmpty())
          .collect(Collectors.joining(", "));
    }
    if (value instanceof Boolean flag) {
      return flag ? "1" : "0";
    }
    return value instanceof Number number
        ? Decimals.format(number.doubleValue())
        : "'" + value + "'";
  }

  String text(Network network) {
    StringBuilder out =
        new StringBuilder(
            field(List.of(0, network.getBaseMva(), version, 0, 0, network.getFrequency())));
    out.append(" / Written by TrueBus\n");
    for (String title : Arrays.asList(network.getName(), network.getDescription())) {
      out.append(
              fit(
                  Objects.requireNonNullElse(title, "")
                      .lines()
                      .findFirst()
                      .orElse("")
                      .replace("@!", ""),
                  60))
          .append('\n');
    }
    out.append(is35() ? "0 / END OF SYSTEM-WIDE DATA\n" : "");
    for (Section section : Section.of(version)) {
      out.append(sections.getOrDefault(section, new StringBuilder()));
      out.append("0 / END OF ").append(section.kind().toUpperCase(Locale.ROOT)).append(" DATA\n");
    }
    return out.append("Q\n").toString();
  }
}
