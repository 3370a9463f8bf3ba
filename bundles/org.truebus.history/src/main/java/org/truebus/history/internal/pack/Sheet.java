package org.truebus.history.internal.pack;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.truebus.core.plugin.Memory;

/** Named columns of numbers and of texts. They are shared, not copied; an absent one is empty. */
public final class Sheet {
  private static final double[] NONE = {};

  final Map<String, double[]> numbers = new LinkedHashMap<>();
  final Map<String, List<String>> texts = new LinkedHashMap<>();

  public static Sheet of(Memory memory) {
    Sheet sheet = new Sheet();
    memory.numberNames().forEach(name -> sheet.put(name, memory.numbers(name)));
    memory.textNames().forEach(name -> sheet.put(name, memory.texts(name)));
    return sheet;
  }

  public Memory toMemory() {
    Memory memory = new Memory();
    numbers.forEach(memory::put);
    texts.forEach(memory::put);
    return memory;
  }

  public double[] numbers(String name) {
    return numbers.getOrDefault(name, NONE);
  }

  public List<String> texts(String name) {
    return texts.getOrDefault(name, List.of());
  }

  void put(String name, double... column) {
    numbers.put(name, column);
  }

  void put(String name, int size, IntToDoubleFunction cell) {
    double[] column = new double[size];
    Arrays.setAll(column, cell);
    put(name, column);
  }

  void put(String name, List<String> column) {
    texts.put(name, column);
  }
}
