package org.truebus.service.internal.api;

import java.math.BigDecimal;

/** Metrics in Prometheus's text format. Every name gets the prefix {@code truebus_}. */
final class Exposition {
  static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final StringBuilder text = new StringBuilder();
  private String family = "";

  /** Begins a metric, whose samples follow. A name that ends in {@code _total} is a counter's. */
  Exposition metric(String name, String help) {
    return begin(name, name.endsWith("_total") ? "counter" : "gauge", help);
  }

  Exposition histogram(String name, String help) {
    return begin(name, "histogram", help);
  }

  private Exposition begin(String name, String type, String help) {
    family = "truebus_" + name;
    text.append("# HELP ").append(family).append(' ').append(help).append('\n');
    text.append("# TYPE ").append(family).append(' ').append(type).append('\n');
    return this;
  }

  void sample(double value) {
    sample("", value);
  }

  void sample(boolean value) {
    sample(value ? 1 : 0);
  }

  /** The suffix follows the metric's name, and may end in a {@link #label}. */
  void sample(String suffix, double value) {
    text.append(family).append(suffix).append(' ').append(number(value)).append('\n');
  }

  static String label(String name, String value) {
    String escaped = value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    return "{" + name + "=\"" + escaped + "\"}";
  }

  static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : "NaN";
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
