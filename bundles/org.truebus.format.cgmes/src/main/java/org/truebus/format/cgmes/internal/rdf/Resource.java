package org.truebus.format.cgmes.internal.rdf;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Decimals;

/** One CIM object, with what all the files say of it. Properties go by their name after the dot. */
public final class Resource {
  private final String id;
  private final String prefix;
  private String type = "object";
  private boolean defined;
  private boolean assumed;

  /** Where it is defined; until then, where it was first mentioned. */
  private Document document;

  private int line;
  private Document hypothesis;

  /** Keys, each followed by its text or {@code Resource}. */
  private Object[] properties = {};

  private int length;

  Resource(String uri, Document document, int line) {
    id = idOf(uri);
    if (uri.startsWith("urn:uuid:")) {
      prefix = "urn:uuid:";
    } else {
      prefix = uri.endsWith("_" + id) ? "#_" : "#";
    }
    this.document = document;
    this.line = line;
  }

  /** The mRID in an {@code rdf:ID}, {@code rdf:about} or {@code rdf:resource}. */
  public static String idOf(String uri) {
    int start = uri.startsWith("urn:uuid:") ? "urn:uuid:".length() : uri.indexOf('#') + 1;
    return uri.substring(uri.startsWith("_", start) ? start + 1 : start);
  }

  void define(String className, Document in, int at) {
    type = className;
    defined = true;
    document = in;
    line = at;
  }

  /** Takes the target of a reference as a boundary object, if the reference dangles. */
  Optional<Resource> assumeTarget(String key) {
    if (get(key) instanceof Resource target && !target.defined) {
      target.assumed = true;
      return Optional.of(target);
    }
    return Optional.empty();
  }

  /** Notes the SSH that describes it, and gives the one that did so before, if any. */
  Optional<Document> assumeIn(Document ssh) {
    Optional<Document> before = Optional.ofNullable(hypothesis);
    hypothesis = ssh;
    return before;
  }

  boolean hasHypothesis() {
    return hypothesis != null;
  }

  void put(String key, Object value) {
    int at = indexOf(key);
    if (at == properties.length) {
      properties = Arrays.copyOf(properties, Math.max(12, 2 * at));
    }
    properties[at] = key;
    properties[at + 1] = value;
    length = Math.max(length, at + 2);
  }

  int propertyCount() {
    return length / 2;
  }

  private int indexOf(String key) {
    int at = 0;
    while (at < length && !key.equals(properties[at])) {
      at += 2;
    }
    return at;
  }

  private Object get(String key) {
    int at = indexOf(key);
    return at < length ? properties[at + 1] : null;
  }

  int line() {
    return line;
  }

  public String id() {
    return id;
  }

  /** How the files refer to it. */
  public String uri() {
    return prefix + id;
  }

  public String type() {
    return type;
  }

  public boolean is(String className) {
    return type.equals(className);
  }

  public boolean isDefined() {
    return defined;
  }

  public Document document() {
    return document;
  }

  public boolean isBoundary() {
    return assumed || document.has(Profile.BOUNDARY);
  }

  public String name() {
    return text("name");
  }

  public boolean has(String key) {
    return get(key) != null;
  }

  /** A text, or the last word of an enumerated value; empty if it is absent. */
  public String text(String key) {
    return get(key) instanceof String text ? text : "";
  }

  public double number(String key) {
    if (!has(key)) {
      throw lacks(key);
    }
    double value = Decimals.parse(text(key));
    if (!Double.isFinite(value)) {
      throw fault("its " + key + " is " + ProblemLog.quote(text(key)) + "; give a number");
    }
    return value;
  }

  public double number(String key, double absent) {
    return has(key) ? number(key) : absent;
  }

  public double positive(String key) {
    if (number(key) <= 0) {
      throw fault("its " + key + " is " + text(key) + "; give a number above 0");
    }
    return number(key);
  }

  public boolean flag(String key, boolean absent) {
    return switch (text(key).toLowerCase(Locale.ROOT)) {
      case "" -> absent;
      case "true", "1" -> true;
      case "false", "0" -> false;
      default ->
          throw fault("its " + key + " is " + ProblemLog.quote(text(key)) + "; give true or false");
    };
  }

  /** What a reference leads to. It is a fault if it is absent or dangles. */
  public Resource link(String key) {
    return optional(key).orElseThrow(() -> lacks(key));
  }

  /** What a reference leads to, if it is given. It is a fault if it dangles. */
  public Optional<Resource> optional(String key) {
    if (get(key) instanceof Resource target && !target.defined) {
      throw new Fault(
          target.document.part().name(),
          target.line,
          "%s: its %s %s is defined in no file; %s"
              .formatted(label(), key, ProblemLog.quote(target.id), cure(key)));
    }
    return known(key);
  }

  private static String cure(String key) {
    return key.endsWith("Node") || "BaseVoltage".equals(key)
        ? "add the boundary set with --format-option boundary=PATH, or correct the reference"
        : "add the file that defines it, or correct the reference";
  }

  /** What a reference leads to, where the network can do without one that dangles. */
  public Optional<Resource> known(String key) {
    return get(key) instanceof Resource target && target.defined
        ? Optional.of(target)
        : Optional.empty();
  }

  private Fault lacks(String key) {
    return fault("it has no " + key + "; add it, or the profile that gives it");
  }

  /** How a message names it, such as {@code Breaker 7f3a (North Q1)}. */
  public String label() {
    return type + " " + id + (name().isEmpty() ? "" : " (" + name() + ")");
  }

  public Fault fault(String cause) {
    return document.part().fault(line, label() + ": " + cause);
  }
}
