package org.truebus.core.plugin;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * An option that a plug-in declares. Help text, validation and the workbench's forms all come from
 * this declaration.
 *
 * @param <T> the type of its value
 */
public final class Option<T> {

  /** The kinds of value, for choosing an input field. */
  public enum Kind {
    NUMBER,
    INTEGER,
    FLAG,
    CHOICE,
    TEXT
  }

  private final String key;
  private final String description;
  private final Kind kind;
  private final String defaultText;
  private final Domain<T> domain;
  private final String valueName;
  private final boolean repeatable;

  /** The values allowed. The parser throws IllegalArgumentException on any other. */
  private record Domain<T>(String expected, List<String> choices, Function<String, T> parser) {}

  private Option(String key, String description, Kind kind, String defaultText, Domain<T> domain) {
    this.key = key;
    this.valueName = usualValueName(kind);
    this.repeatable = false;
    this.description = description;
    this.kind = kind;
    this.defaultText = defaultText;
    this.domain = domain;
  }

  private Option(Option<T> like, String valueName, boolean repeatable) {
    this.key = like.key;
    this.description = like.description;
    this.kind = like.kind;
    this.defaultText = like.defaultText;
    this.domain = like.domain;
    this.valueName = valueName;
    this.repeatable = repeatable;
  }

  private static String usualValueName(Kind kind) {
    return switch (kind) {
      case INTEGER -> "N";
      case NUMBER -> "X";
      case CHOICE -> "WORD";
      case FLAG -> "";
      case TEXT -> "TEXT";
    };
  }

  /** A number from {@code min} to {@code max}, both included. */
  public static Option<Double> number(
      String key, double byDefault, double min, double max, String description) {
    Function<String, Double> parser = text -> within(Double.parseDouble(text), min, max);
    Domain<Double> domain = new Domain<>("a number " + range(min, max), List.of(), parser);
    return new Option<>(key, description, Kind.NUMBER, plain(byDefault), domain);
  }

  /** A whole number from {@code min} to {@code max}, both included. */
  public static Option<Integer> integer(
      String key, int byDefault, int min, int max, String description) {
    Function<String, Integer> parser = text -> (int) within(Integer.parseInt(text), min, max);
    Domain<Integer> domain = new Domain<>("a whole number " + range(min, max), List.of(), parser);
    return new Option<>(key, description, Kind.INTEGER, Integer.toString(byDefault), domain);
  }

  /** {@code true} or {@code false}. */
  public static Option<Boolean> flag(String key, boolean byDefault, String description) {
    List<String> words = List.of("true", "false");
    Function<String, Boolean> parser = text -> Boolean.valueOf(among(text, words));
    Domain<Boolean> domain = new Domain<>("true or false", words, parser);
    return new Option<>(key, description, Kind.FLAG, Boolean.toString(byDefault), domain);
  }

  /** One of some words, of which the first is the default. */
  public static Option<String> choice(String key, List<String> choices, String description) {
    List<String> words = List.copyOf(choices);
    String expected = "one of " + String.join(", ", words);
    Domain<String> domain = new Domain<>(expected, words, text -> among(text, words));
    return new Option<>(key, description, Kind.CHOICE, words.get(0), domain);
  }

  /** Free text. */
  public static Option<String> text(String key, String byDefault, String description) {
    Domain<String> domain = new Domain<>("text", List.of(), Function.identity());
    return new Option<>(key, description, Kind.TEXT, byDefault, domain);
  }

  /**
   * Text with a syntax of its own.
   *
   * @param expected the values allowed, in words that follow "must be"
   * @param parser throws IllegalArgumentException on any other
   */
  public static <T> Option<T> of(
      String key,
      String byDefault,
      String expected,
      Function<String, T> parser,
      String description) {
    return new Option<>(
        key, description, Kind.TEXT, byDefault, new Domain<>(expected, List.of(), parser));
  }

  /** Text that may be given any number of times. Its value has the items in their order. */
  public static Option<List<String>> list(String key, String description) {
    Function<String, List<String>> parser =
        text -> text.lines().map(String::strip).filter(item -> !item.isEmpty()).toList();
    return of(key, "", "text", parser, description).repeatable();
  }

  /** This option, which a command takes any number of times. Its text has a line for each. */
  public Option<T> repeatable() {
    return new Option<>(this, valueName, true);
  }

  /** This option, whose value a help text calls by a name such as {@code SECONDS}. */
  public Option<T> withValueName(String name) {
    return new Option<>(this, name, repeatable);
  }

  public boolean isRepeatable() {
    return repeatable;
  }

  /** What a help text calls its value; empty for a flag. */
  public String valueName() {
    return valueName;
  }

  /** The name in {@code --set KEY=VALUE}. */
  public String key() {
    return key;
  }

  public String description() {
    return description;
  }

  public Kind kind() {
    return kind;
  }

  /** The default, as a user would write it. */
  public String defaultText() {
    return defaultText;
  }

  /** The words allowed for a choice or flag; otherwise empty. */
  public List<String> choices() {
    return domain.choices();
  }

  /** The values allowed, in words. */
  public String expected() {
    return domain.expected();
  }

  /**
   * Reads a value.
   *
   * @throws RefusalException if the text is not an allowed value
   */
  public T parse(String text) {
    try {
      return domain.parser().apply(text.strip());
    } catch (IllegalArgumentException e) {
      throw new RefusalException(
          "option " + key + " must be " + expected() + ", not '" + text + "'", e);
    }
  }

  private static double within(double value, double min, double max) {
    if (Double.isFinite(value) && value >= min && value <= max) {
      return value;
    }
    throw new IllegalArgumentException("out of range");
  }

  private static String among(String text, List<String> words) {
    return words.stream()
        .filter(text::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("not a choice"));
  }

  private static String range(double min, double max) {
    boolean unbounded = max >= Integer.MAX_VALUE;
    return unbounded ? "of at least " + plain(min) : "from " + plain(min) + " to " + plain(max);
  }

  private static String plain(double number) {
    String text = Double.toString(number).toLowerCase(Locale.ROOT).replace(".0e", "e");
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }
}
