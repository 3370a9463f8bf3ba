package org.truebus.format.truebus.internal;

import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.truebus.io.text.Decimals;
import org.truebus.io.text.Losses;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage;

/** Writes a network, valid or not, with one element on each line and no value at its default. */
final class XmiWriter {
  private static final Pattern UNSAFE = Pattern.compile("[^\\w.-]");

  private final Network network;
  private final Writer out;
  private final Losses losses;

  /** Keys are made from ids, so that reordering or merging lines of a file breaks no reference. */
  private final Map<EObject, String> keys = new IdentityHashMap<>();

  XmiWriter(Network network, Writer out, Consumer<String> warnings) {
    this.network = network;
    this.out = out;
    this.losses = new Losses(warnings);
    // Other elements get a key only when something refers to them, which keeps their lines short.
    Set<EObject> targets = new HashSet<>(network.eCrossReferences());
    network.eAllContents().forEachRemaining(object -> targets.addAll(object.eCrossReferences()));
    Set<String> taken = new HashSet<>();
    for (EObject child : network.eContents()) {
      if (child instanceof Bus || child instanceof Branch || targets.contains(child)) {
        String kind = child.eContainmentFeature().getEReferenceType().getName();
        String id = String.valueOf(((Element) child).getId());
        String key = kind.toLowerCase(Locale.ROOT) + "." + UNSAFE.matcher(id).replaceAll("_");
        while (!taken.add(key)) {
          key += "." + taken.size();
        }
        keys.put(child, key);
      }
    }
  }

  void write() throws IOException {
    out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<truebus:Network");
    attribute("xmi:version", "2.0");
    attribute("xmlns:xmi", TrueBusFormat.XMI);
    attribute("xmlns:xsi", TrueBusFormat.XSI);
    attribute("xmlns:truebus", NetworkPackage.eNS_URI);
    finish(network, "truebus:Network", "");
    losses.report();
  }

  /** Writes the rest of an element whose tag has been opened. */
  private void finish(EObject object, String tag, String indent) throws IOException {
    for (EStructuralFeature feature : object.eClass().getEAllStructuralFeatures()) {
      boolean contained = feature instanceof EReference reference && reference.isContainment();
      if (!contained && object.eIsSet(feature)) {
        feature(object, feature);
      }
    }
    List<EObject> children = object.eContents();
    if (children.isEmpty()) {
      out.write("/>\n");
      return;
    }
    out.write(">\n");
    for (EObject child : children) {
      EReference holder = child.eContainmentFeature();
      out.write(indent + "  <" + holder.getName());
      if (!child.eClass().equals(holder.getEReferenceType())) {
        attribute("xsi:type", "truebus:" + child.eClass().getName());
      }
      if (keys.containsKey(child)) {
        attribute("xmi:id", keys.get(child));
      }
      finish(child, holder.getName(), indent + "  ");
    }
    out.write(indent + "</" + tag + ">\n");
  }

  private void feature(EObject object, EStructuralFeature feature) throws IOException {
    Object value = object.eGet(feature);
    if (value instanceof Element target && !keys.containsKey(target)) {
      losses.add("not in the network, so references to it are left out", target);
    } else if (value instanceof Element target) {
      attribute(feature.getName(), keys.get(target));
    } else if (value instanceof List<?> values) {
      attribute(
          feature.getName(), values.stream().map(XmiWriter::text).collect(Collectors.joining(" ")));
    } else if (value != null) {
      attribute(feature.getName(), text(value));
    }
  }

  private static String text(Object value) {
    return value instanceof Double number ? Decimals.format(number) : value.toString();
  }

  private void attribute(String name, String value) throws IOException {
    StringBuilder text = new StringBuilder(" ").append(name).append("=\"");
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      switch (c) {
        case '&' -> text.append("&amp;");
        case '<' -> text.append("&lt;");
        case '"' -> text.append("&quot;");
        case '\t', '\n', '\r' -> text.append("&#").append((int) c).append(';');
        default -> text.append(storable(c));
      }
    }
    out.append(text.append('"'));
  }

  private char storable(char c) {
    if (c >= ' ' && c <= '\uFFFD') {
      return c;
    }
    losses.add("XML cannot hold these characters; replaced", "U+" + Integer.toHexString(c));
    return '\uFFFD';
  }
}
