package org.truebus.format.truebus.internal;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EClassifier;
import org.eclipse.emf.ecore.EDataType;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.EcorePackage;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Decimals;
import org.truebus.io.text.Xml;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage;
import org.truebus.model.support.Elements;

/** Reads a network by reflection on the metamodel, in one pass. */
final class XmiReader {
  /** What an element takes on average in a terse file; bounds the memory that a file can claim. */
  private static final int BYTES_PER_ELEMENT = 64;

  private static final String TOO_LARGE = "too large: the Java heap cannot hold this many elements";

  /**
   * Version 2 only adds to version 1, and each addition's default is what version 1 meant. So the
   * migration is to read the old file with the new metamodel.
   */
  private static final Set<String> READABLE =
      Set.of(TrueBusFormat.NAMESPACE_STEM + 1, NetworkPackage.eNS_URI);

  private final XMLStreamReader xml;
  private final ProblemLog log;
  private final Map<String, EObject> byKey = new HashMap<>();
  private final List<Link> forwardLinks = new ArrayList<>();
  private long elementsLeft = Input.sizeLimit() / BYTES_PER_ELEMENT;

  private record Link(EObject source, EReference reference, String key, int line) {}

  private XmiReader(XMLStreamReader xml, ProblemLog log) {
    this.xml = xml;
    this.log = log;
  }

  static Network read(Input input) throws IOException {
    String text = input.text();
    // Counting tags is quicker than parsing them, so an oversized file is refused at once.
    long tags = 0;
    for (int at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
      tags += text.startsWith("</", at) ? 0 : 1;
    }
    if (tags > Input.sizeLimit() / BYTES_PER_ELEMENT) {
      throw input.log().fatal(Problem.WHOLE_FILE, TOO_LARGE);
    }
    try {
      return new XmiReader(Xml.reader(new StringReader(text)), input.log()).document();
    } catch (XMLStreamException e) {
      throw input.log().fatal(Xml.line(e), "the file is damaged or truncated: " + Xml.cause(e), e);
    }
  }

  private Network document() throws XMLStreamException, InputException {
    while (xml.next() != XMLStreamConstants.START_ELEMENT) {
      if (xml.getEventType() == XMLStreamConstants.DTD) {
        throw log.fatal(line(), "a TrueBus network has no DOCTYPE");
      }
    }
    requireKnownVersion(String.valueOf(xml.getNamespaceURI()));
    Network network = NetworkFactory.eINSTANCE.createNetwork();
    fill(network);
    while (xml.hasNext()) {
      xml.next();
    }
    for (Link link : forwardLinks) {
      resolve(link);
    }
    log.failOnErrors(network);
    return network;
  }

  private void requireKnownVersion(String namespace) throws InputException {
    if (!namespace.startsWith(TrueBusFormat.NAMESPACE_STEM)
        || !"Network".equals(xml.getLocalName())) {
      throw log.fatal(line(), "this is not a TrueBus network");
    }
    if (!READABLE.contains(namespace)) {
      String version = ProblemLog.quote(namespace.substring(TrueBusFormat.NAMESPACE_STEM.length()));
      throw log.fatal(line(), "version " + version + " of the format needs a newer TrueBus");
    }
  }

  private int line() {
    return Math.max(Problem.WHOLE_FILE, xml.getLocation().getLineNumber());
  }

  private void fill(EObject object) throws XMLStreamException, InputException {
    count();
    log.locate(object, line());
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      String namespace = Objects.requireNonNullElse(xml.getAttributeNamespace(i), "");
      String name = xml.getAttributeLocalName(i);
      String value = xml.getAttributeValue(i);
      if (namespace.isEmpty()) {
        attribute(object, name, value);
      } else if (TrueBusFormat.XMI.equals(namespace)
          && "id".equals(name)
          && byKey.put(value, object) != null) {
        log.error(line(), "xmi:id " + ProblemLog.quote(value) + " is used twice");
      }
    }
    while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
      child(object);
    }
  }

  private void count() throws InputException {
    if (--elementsLeft < 0) {
      throw log.fatal(line(), TOO_LARGE);
    }
  }

  private void child(EObject parent) throws XMLStreamException, InputException {
    EStructuralFeature feature = parent.eClass().getEStructuralFeature(xml.getLocalName());
    if (feature instanceof EAttribute) {
      // EMF's own writer gives each value of a list an element.
      attribute(parent, feature.getName(), xml.getElementText());
    } else if (feature instanceof EReference holder && holder.isContainment()) {
      EObject child = EcoreUtil.create(childClass(holder));
      store(parent, holder, child);
      fill(child);
    } else {
      throw log.fatal(line(), "unknown element " + ProblemLog.quote(xml.getLocalName()));
    }
  }

  private EClass childClass(EReference holder) throws InputException {
    EClass declared = holder.getEReferenceType();
    String type =
        Objects.requireNonNullElse(
            xml.getAttributeValue(TrueBusFormat.XSI, "type"), declared.getName());
    EClassifier named =
        NetworkPackage.eINSTANCE.getEClassifier(type.substring(type.indexOf(':') + 1));
    if (named instanceof EClass found && !found.isAbstract() && declared.isSuperTypeOf(found)) {
      return found;
    }
    throw log.fatal(line(), holder.getName() + " cannot have xsi:type " + ProblemLog.quote(type));
  }

  private void attribute(EObject object, String name, String text) throws InputException {
    EStructuralFeature feature = object.eClass().getEStructuralFeature(name);
    if (feature instanceof EAttribute attribute && attribute.isMany()) {
      for (Matcher word = Pattern.compile("\\S+").matcher(text); word.find(); ) {
        value(object, attribute, word.group());
      }
    } else if (feature instanceof EAttribute attribute) {
      value(object, attribute, text);
    } else if (feature instanceof EReference reference && !reference.isContainment()) {
      Link link = new Link(object, reference, text, line());
      if (byKey.containsKey(text)) {
        resolve(link);
      } else {
        forwardLinks.add(link);
      }
    } else {
      log.error(line(), object.eClass().getName() + " has no attribute " + ProblemLog.quote(name));
    }
  }

  private void value(EObject object, EAttribute attribute, String text) throws InputException {
    if (attribute.isMany()) {
      count();
    }
    EDataType type = attribute.getEAttributeType();
    double number = EcorePackage.Literals.EDOUBLE.equals(type) ? Decimals.parse(text) : Double.NaN;
    try {
      Object value = Double.isNaN(number) ? EcoreUtil.createFromString(type, text) : number;
      store(object, attribute, value);
    } catch (IllegalArgumentException e) {
      log.error(line(), attribute.getName() + " cannot be " + ProblemLog.quote(text));
    }
  }

  private void resolve(Link link) throws InputException {
    EObject target = byKey.get(link.key());
    EClass expected = link.reference().getEReferenceType();
    if (expected.isInstance(target)) {
      link.source().eSet(link.reference(), target);
    } else {
      String kind = Elements.kind(expected);
      log.error(link.line(), "unknown " + kind + " " + ProblemLog.quote(link.key()));
    }
  }

  private static void store(EObject object, EStructuralFeature feature, Object value) {
    if (feature.isMany()) {
      ModelLists.add(object, feature, value);
    } else {
      object.eSet(feature, value);
    }
  }
}
