package org.truebus.core.plugin;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a series carries from one scan to the next, as named lists that can be stored. A list that
 * was never put is empty.
 */
public final class Memory {
  private final String prefix;
  private final Map<String, double[]> numbers;
  private final Map<String, List<String>> texts;

  /** An empty memory: that of the start of a series. */
  public Memory() {
    this("", new LinkedHashMap<>(), new LinkedHashMap<>());
  }

  private Memory(String prefix, Map<String, double[]> numbers, Map<String, List<String>> texts) {
    this.prefix = prefix;
    this.numbers = numbers;
    this.texts = texts;
  }

  /** A view whose names cannot clash with those of another part. */
  public Memory part(String name) {
    return new Memory(prefix + name + ".", numbers, texts);
  }

  /** Keeps a copy of some numbers. */
  public void put(String name, double... values) {
    numbers.put(prefix + name, values.clone());
  }

  /** Keeps a copy of some texts. */
  public void put(String name, List<String> values) {
    texts.put(prefix + name, List.copyOf(values));
  }

  /** A copy of the numbers of this name. */
  public double[] numbers(String name) {
    return numbers.getOrDefault(prefix + name, new double[0]).clone();
  }

  /** The first number of this name, if there is one. */
  public double number(String name, double otherwise) {
    double[] values = numbers(name);
    return values.length == 0 ? otherwise : values[0];
  }

  public List<String> texts(String name) {
    return texts.getOrDefault(prefix + name, List.of());
  }

  /** The names of its lists of numbers, with those of its parts. */
  public List<String> numberNames() {
    return own(numbers);
  }

  /** The names of its lists of texts, with those of its parts. */
  public List<String> textNames() {
    return own(texts);
  }

  private List<String> own(Map<String, ?> lists) {
    return lists.keySet().stream()
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()))
        .toList();
  }
}
